import { InputError, rounded } from '@ektlab/base';
import type { Grid } from './grid.js';

/** f as a function of momentum. */
export type Distribution = (p: number, cosTheta: number, phi: number) => number;

/** The values of a distribution at the nodes. */
export function sampleOnGrid(grid: Grid, distribution: Distribution): Float64Array {
  const f = new Float64Array(grid.size);
  let node = 0;
  for (const p of grid.p) {
    for (const cosTheta of grid.cosTheta) {
      for (const phi of grid.phi) f[node++] = distribution(p, cosTheta, phi);
    }
  }
  return f;
}

function describeNode(grid: Grid, node: number): string {
  const radial = `p = ${rounded(grid.p[Math.floor(node / grid.rays)])}`;
  if (grid.symmetry === 'isotropic') return radial;
  const cosTheta = grid.cosTheta[Math.floor((node % grid.rays) / grid.phi.length)];
  return `${radial}, cos_theta = ${rounded(cosTheta)}, phi = ${rounded(grid.phi[node % grid.phi.length])}`;
}

/** Refuses a state that is negative, not finite or empty. `source` says where it came from. */
export function assertState(grid: Grid, f: Float64Array, source = 'The state'): void {
  if (f.length !== grid.size) {
    throw new InputError(
      `${source} has ${f.length} values. Give one for each of ${grid.size} nodes.`,
    );
  }
  const node = f.findIndex((value) => !(value >= 0 && value < Infinity));
  if (node >= 0) {
    throw new InputError(
      `${source} gives f = ${rounded(f[node])} at ${describeNode(grid, node)}. ` +
        'Make f finite and not negative on the whole grid.',
    );
  }
  if (f.every((value) => value === 0)) {
    throw new InputError(`${source} is zero on the whole grid. Give a state that holds particles.`);
  }
}

/** The mean over directions, for each momentum. */
export function angularMean(grid: Grid, values: ArrayLike<number>): Float64Array {
  const { rays, rayShare } = grid;
  const mean = new Float64Array(grid.p.length);
  for (let i = 0; i < mean.length; i++) {
    let sum = 0;
    for (let ray = 0; ray < rays; ray++) sum += rayShare[ray] * values[i * rays + ray];
    mean[i] = sum;
  }
  return mean;
}
