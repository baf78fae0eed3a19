import { angularMean } from './distribution.js';
import { energyMomentum } from './energy-momentum.js';
import type { Grid } from './grid.js';

/** ⟨1/p⟩, ⟨1⟩, ⟨p⟩, ⟨p²⟩ and the three pressures. */
export const MOMENT_NAMES = ['invP', 'number', 'energy', 'p2', 'pxx', 'pyy', 'pzz'] as const;
/** One of `MOMENT_NAMES`. */
export type MomentName = (typeof MOMENT_NAMES)[number];

/** ⟨φ⟩ = ∫ d³p/(2π)³ φ f, per degree of freedom of the plasma. */
export type Moments = Record<MomentName, number>;

/** ⟨pⁿ⟩ for each of the powers, of a state or, if `values` holds ∂f/∂t, their rates of change. */
export function radialMoments(
  grid: Grid,
  values: ArrayLike<number>,
  powers: readonly number[],
): number[] {
  const means = angularMean(grid, values);
  return powers.map((power) =>
    grid.shells.reduce((sum, { p, volume }, i) => sum + means[i] * volume * p ** power, 0),
  );
}

export function radialMoment(grid: Grid, values: ArrayLike<number>, power: number): number {
  return radialMoments(grid, values, [power])[0];
}

/** The moments of a state, or their rates of change if `values` holds ∂f/∂t. */
export function moments(grid: Grid, values: ArrayLike<number>): Moments {
  const [invP, number, p2] = radialMoments(grid, values, [-1, 0, 2]);
  const [energy, pxx, pyy, pzz] = energyMomentum(grid, values).tensor.map((row, mu) => row[mu]);
  return { invP, number, energy, p2, pxx, pyy, pzz };
}
