import { dot, InputError } from '@ektlab/base';
import { poleCorrected } from './directions.js';
import type { Grid } from './grid.js';
import { legendre } from './legendre.js';

/** The indices of M_nlm: the power of p, and the degree and order of the harmonic. */
export interface MomentIndex {
  readonly n: number;
  readonly l: number;
  readonly m: number;
}

/** An axis along which a moment can be left unintegrated. */
export type MomentAxis = 'p' | 'cosTheta' | 'phi';

/** dM/dx at the nodes of an axis x. Its sum with `widths` is the moment. */
export interface DifferentialMoment {
  readonly nodes: Float64Array;
  readonly widths: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function assertIndex(grid: Grid, { n, l, m }: MomentIndex): void {
  const name = `The moment with n = ${n}, l = ${l}, m = ${m}`;
  if (![n, l, m].every(Number.isInteger) || n < 0 || Math.abs(m) > l) {
    throw new InputError(`${name} does not exist. Use whole numbers with n ≥ 0 and |m| ≤ l.`);
  }
  if (grid.symmetry === 'none' && 2 * Math.abs(m) > grid.phi.length) {
    throw new InputError(
      `${name} is finer than the grid's ${grid.phi.length} azimuths. ` +
        `Use at least ${2 * Math.abs(m)}.`,
    );
  }
}

function polarFactor(grid: Grid, { l, m }: MomentIndex): Float64Array {
  const factor = (cosTheta: number): number => legendre(l, cosTheta, Math.abs(m));
  if (m === 0) return poleCorrected(grid, factor, l === 0 ? 1 : 0);
  // Without azimuths the mean of e^{imφ} is zero.
  return grid.cosTheta.map(grid.symmetry === 'none' ? factor : () => 0);
}

function widthsAlong(grid: Grid, axis: MomentAxis): Float64Array {
  const azimuths = grid.phi.length;
  if (axis === 'phi') return grid.phi.map(() => (2 * Math.PI) / azimuths);
  if (axis === 'p') return grid.p.map((p, i) => (2 * Math.PI ** 2 * grid.radialVolume[i]) / p ** 2);
  return grid.cosTheta.map((_, j) => 2 * azimuths * grid.rayShare[j * azimuths]);
}

/** M_nlm with the integral over one axis left undone. */
export function differentialMoment(
  grid: Grid,
  f: ArrayLike<number>,
  index: MomentIndex,
  temperature: number,
  axis: MomentAxis,
): DifferentialMoment {
  assertIndex(grid, index);
  const { n, m } = index;
  const polar = polarFactor(grid, index);
  const cos = grid.phi.map((phi) => Math.cos(m * phi));
  const sin = grid.phi.map((phi) => Math.sin(m * phi));
  const widths = widthsAlong(grid, axis);
  const re = new Float64Array(widths.length);
  const im = new Float64Array(widths.length);
  let node = 0;
  grid.shells.forEach(({ p }, shell) => {
    const i = shell % grid.p.length;
    const radial = p ** (n - 1) / temperature ** (n + 2);
    for (let j = 0; j < polar.length; j++) {
      for (let k = 0; k < cos.length; k++, node++) {
        const bin = axis === 'p' ? i : axis === 'cosTheta' ? j : k;
        const term = (grid.volume[node] * f[node] * radial * polar[j]) / widths[bin];
        re[bin] += term * cos[k];
        im[bin] -= term * sin[k];
      }
    }
  });
  return { nodes: grid[axis], widths, re, im };
}

/**
 * M_nlm = T^−(n+2) ∫ d³p/(2π)³ p^(n−1) conj(Y_l^m) f, per degree of freedom.
 *
 * Y_l^m = √((l−m)!/(l+m)!) P_l^m e^{imφ} without the Condon-Shortley sign, and Y_l^−m is its
 * conjugate. So Y_l^0 = P_l, and P_z/T⁴ = M_200/3 + 2 M_220/3.
 */
export function sphericalMoment(
  grid: Grid,
  f: ArrayLike<number>,
  index: MomentIndex,
  temperature: number,
): { re: number; im: number } {
  const { widths, re, im } = differentialMoment(grid, f, index, temperature, 'p');
  return { re: dot(re, widths), im: dot(im, widths) };
}
