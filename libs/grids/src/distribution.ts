import { InputError, rounded } from '@ektlab/base';
import type { Grid } from './grid.js';
import { mostOccupancy, type Species } from './plasma.js';

/** f as a function of momentum. */
export type Distribution = (p: number, cosTheta: number, phi: number) => number;

/** f of each species as a function of momentum. */
export type PlasmaDistribution = (
  p: number,
  cosTheta: number,
  phi: number,
  species: Species,
) => number;

/** The values of a distribution at the nodes, for each species. */
export function sampleOnGrid(grid: Grid, distribution: PlasmaDistribution): Float64Array {
  const f = new Float64Array(grid.size);
  let node = 0;
  for (const { p, species } of grid.shells) {
    for (const cosTheta of grid.cosTheta) {
      for (const phi of grid.phi) f[node++] = distribution(p, cosTheta, phi, species);
    }
  }
  return f;
}

/** A new array of `change` at each value. `node` is the value's place in the whole state. */
export function mapState(
  { shells, rays, size }: Grid,
  values: ArrayLike<number>,
  change: (species: Species, value: number, node: number) => number,
): Float64Array {
  const result = new Float64Array(size);
  for (const { species, start } of shells) {
    for (let node = start; node < start + rays; node++) {
      result[node] = change(species, values[node], node);
    }
  }
  return result;
}

/** Each species' part of a state or of a rate, as views. */
export function speciesParts({ plasma, size }: Grid, values: Float64Array): Float64Array[] {
  const length = size / plasma.species.length;
  return plasma.species.map((_, index) => values.subarray(index * length, (index + 1) * length));
}

function describeNode(grid: Grid, node: number): string {
  const { plasma, shells, rays, symmetry, cosTheta, phi } = grid;
  const { species, p } = shells[Math.floor(node / rays)];
  const whose = plasma.species.length > 1 ? `species = ${species.name}, ` : '';
  const radial = `${whose}p = ${rounded(p)}`;
  if (symmetry === 'isotropic') return radial;
  const polar = cosTheta[Math.floor((node % rays) / phi.length)];
  return `${radial}, cos_theta = ${rounded(polar)}, phi = ${rounded(phi[node % phi.length])}`;
}

export function assertSize({ size }: Grid, f: Float64Array, source = 'The state'): void {
  if (f.length === size) return;
  throw new InputError(`${source} has ${f.length} values. Give one for each of ${size} nodes.`);
}

/** Refuses a state that is negative, too full, not finite or empty. `source` says where it came from. */
export function assertState(grid: Grid, f: Float64Array, source = 'The state'): void {
  assertSize(grid, f, source);
  for (const { species, start } of grid.shells) {
    const most = mostOccupancy(species);
    for (let node = start; node < start + grid.rays; node++) {
      if (f[node] >= 0 && f[node] <= most && f[node] < Infinity) continue;
      const remedy = f[node] > most ? `at most ${most} for fermions` : 'finite and not negative';
      throw new InputError(
        `${source} gives f = ${rounded(f[node])} at ${describeNode(grid, node)}. ` +
          `Make f ${remedy} on the whole grid.`,
      );
    }
  }
  if (f.every((value) => value === 0)) {
    throw new InputError(`${source} is zero on the whole grid. Give a state that holds particles.`);
  }
}

/** The mean over directions, for each shell. */
export function angularMean(grid: Grid, values: ArrayLike<number>): Float64Array {
  const { shells, rays, rayShare } = grid;
  const mean = new Float64Array(shells.length);
  for (let i = 0; i < mean.length; i++) {
    const { start } = shells[i];
    let sum = 0;
    for (let ray = 0; ray < rays; ray++) sum += rayShare[ray] * values[start + ray];
    mean[i] = sum;
  }
  return mean;
}
