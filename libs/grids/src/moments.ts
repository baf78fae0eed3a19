import { poleCorrected } from './directions.js';
import { angularMean, speciesParts } from './distribution.js';
import { speciesGrids, type Grid } from './grid.js';
import { quarkKey } from './keys.js';
import { QUARK } from './plasma.js';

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
  const { shells, rays, volume, phi, symmetry } = grid;
  const cos2Theta = poleCorrected(grid, (cosTheta) => cosTheta ** 2, 1 / 3);
  const cos2Phi = phi.map((angle) => (symmetry === 'none' ? Math.cos(angle) ** 2 : 0.5));
  const sums: Moments = { invP: 0, number: 0, energy: 0, p2: 0, pxx: 0, pyy: 0, pzz: 0 };
  // One pass with no powers: `radialMoments` and `energyMomentum` take up to three times as long.
  for (let ray = 0; ray < rays; ray++) {
    let energy = 0;
    for (let i = 0, node = ray; i < shells.length; i++, node += rays) {
      const { p } = shells[i];
      const particles = volume[node] * values[node];
      sums.invP += particles / p;
      sums.number += particles;
      energy += particles * p;
      sums.p2 += particles * p * p;
    }
    const along = cos2Theta[Math.floor(ray / phi.length)];
    sums.energy += energy;
    sums.pxx += energy * (1 - along) * cos2Phi[ray % phi.length];
    sums.pyy += energy * (1 - along) * (1 - cos2Phi[ray % phi.length]);
    sums.pzz += energy * along;
  }
  return sums;
}

/** What `measure` finds for each species, as if that were alone on the grid. Gluons come first. */
export function mapSpecies<Result>(
  grid: Grid,
  values: Float64Array,
  measure: (own: Grid, part: Float64Array, index: number) => Result,
): Result[] {
  const parts = speciesParts(grid, values);
  return speciesGrids(grid).map((own, at) => measure(own, parts[at], at));
}

/** The moments of each species, per degree of freedom of that species. Gluons come first. */
export function speciesMoments(grid: Grid, values: Float64Array): Moments[] {
  return mapSpecies(grid, values, moments);
}

/** The quarks' share of a state's energy. */
export function quarkShare(grid: Grid, f: ArrayLike<number>): number {
  const means = angularMean(grid, f);
  let quarks = 0;
  let all = 0;
  grid.shells.forEach(({ species, p, volume }, i) => {
    const energy = means[i] * volume * p;
    all += energy;
    if (species.name === QUARK.name) quarks += energy;
  });
  return quarks / all;
}

/** What `measure` finds for each species in one record and, if there are quarks, `quarkShare`. */
export function namedMoments(
  grid: Grid,
  f: Float64Array,
  measure: (own: Grid, part: Float64Array) => Record<string, number> = moments,
): Record<string, number> {
  const [gluons, quarks] = mapSpecies(grid, f, measure);
  if (!quarks) return gluons;
  const prefixed = Object.entries(quarks).map(([name, value]) => [quarkKey(name), value]);
  return { ...gluons, quarkShare: quarkShare(grid, f), ...Object.fromEntries(prefixed) };
}
