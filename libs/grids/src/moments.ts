import { angularMean } from './distribution.js';
import { wedgeWidths, type Grid } from './grid.js';

/** ⟨1/p⟩, ⟨1⟩, ⟨p⟩, ⟨p²⟩ and the three pressures. */
export const MOMENT_NAMES = ['invP', 'number', 'energy', 'p2', 'pxx', 'pyy', 'pzz'] as const;
/** One of `MOMENT_NAMES`. */
export type MomentName = (typeof MOMENT_NAMES)[number];

/** ⟨φ⟩ = ∫ d³p/(2π)³ φ f, per degree of freedom of the plasma. */
export type Moments = Record<MomentName, number>;

/**
 * An even function of cos θ at the nodes, with its value at the poles shifted so that the grid
 * gives its exact `mean`. The trapezoid rule's leading error is a boundary term, so this removes it
 * for smooth states and leaves states squeezed towards the equator alone.
 */
export function poleCorrected(
  grid: Grid,
  even: (cosTheta: number) => number,
  mean: number,
): Float64Array {
  if (grid.symmetry === 'isotropic') return Float64Array.of(mean);
  const widths = wedgeWidths(grid.cosTheta);
  const values = grid.cosTheta.map(even);
  const last = values.length - 1;
  const excess = values.reduce((sum, value, j) => sum + value * widths[j], -2 * mean);
  const shift = excess / (widths[0] + widths[last]);
  values[0] -= shift;
  values[last] -= shift;
  return values;
}

/** ⟨pⁿ⟩ of a state, or its rate of change if `values` holds ∂f/∂t. */
export function radialMoment(grid: Grid, values: ArrayLike<number>, power: number): number {
  const means = angularMean(grid, values);
  return grid.shells.reduce((sum, { p, volume }, i) => sum + means[i] * volume * p ** power, 0);
}

/** The moments of a state, or their rates of change if `values` holds ∂f/∂t. */
export function moments(grid: Grid, values: ArrayLike<number>): Moments {
  const { shells, rays, volume } = grid;
  const cos2Theta = poleCorrected(grid, (cosTheta) => cosTheta ** 2, 1 / 3);
  const cos2Phi = grid.phi.map((phi) => (grid.symmetry === 'none' ? Math.cos(phi) ** 2 : 0.5));
  const sums: Moments = { invP: 0, number: 0, energy: 0, p2: 0, pxx: 0, pyy: 0, pzz: 0 };
  for (let ray = 0; ray < rays; ray++) {
    let energy = 0;
    for (const { p, start } of shells) {
      const particles = volume[start + ray] * values[start + ray];
      sums.invP += particles / p;
      sums.number += particles;
      energy += particles * p;
      sums.p2 += particles * p * p;
    }
    const along = cos2Theta[Math.floor(ray / cos2Phi.length)];
    sums.energy += energy;
    sums.pxx += energy * (1 - along) * cos2Phi[ray % cos2Phi.length];
    sums.pyy += energy * (1 - along) * (1 - cos2Phi[ray % cos2Phi.length]);
    sums.pzz += energy * along;
  }
  return sums;
}
