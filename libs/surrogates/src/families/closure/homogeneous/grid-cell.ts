// Between f on a grid and three moments on each ray.
import { gridTemperature, rayDirections, thermalState, type Grid } from '@ektlab/grids';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import type { Cell, CellRays } from '../cell/cell.js';
import { tilted } from './tilt.js';

/** ⟨1⟩, ⟨p⟩ and ⟨p²⟩ of the thermal state at T = 1, as the grid of a state gives them. */
export type GridUnits = readonly number[];

/** Dividing by these makes the grid's own equilibrium the closure's, whatever its cutoffs. */
export function unitsOn(grid: Grid, f: Float64Array): GridUnits {
  const temperature = gridTemperature(grid, f);
  const thermal = thermalState(grid, temperature);
  return Array.from(
    { length: CHANNELS },
    (_, n) =>
      grid.p.reduce(
        (sum, p, i) => sum + grid.radialVolume[i] * p ** n * thermal[i * grid.rays],
        0,
      ) /
      temperature ** (n + 3),
  );
}

/** The moments of f, or of ∂f/∂t, on all the grid's rays, as [channel][ray]. */
export function rayMoments(grid: Grid, values: Float64Array, units: GridUnits): Float64Array {
  const { rays } = grid;
  const sums = new Float64Array(CHANNELS * rays);
  grid.p.forEach((p, i) => {
    for (let n = 0; n < CHANNELS; n++) {
      const weight = (grid.radialVolume[i] * p ** n) / units[n];
      for (let ray = 0; ray < rays; ray++) sums[n * rays + ray] += weight * values[i * rays + ray];
    }
  });
  return sums;
}

/** Each ray with z ≥ 0 and its mirror image, on a grid that is symmetric in z. */
function mirroredPairs({ shape: [, polar, azimuths] }: Grid): [north: number, south: number][] {
  const first = Math.floor(polar / 2) * azimuths;
  return Array.from({ length: polar * azimuths - first }, (_, at) => {
    const ring = Math.floor((first + at) / azimuths);
    return [first + at, (polar - 1 - ring) * azimuths + (at % azimuths)];
  });
}

/** A grid's own weights err by several percent in the square of a harmonic. These are exact up to z⁸. */
function exactShares(share: readonly number[], z: readonly number[]): number[] {
  const powers = [0, 2, 4, 6, 8].slice(0, Math.ceil(new Set(z).size / 2));
  return tilted(
    share,
    powers.map((power) => z.map((cos) => cos ** power)),
    powers.map((power) => 1 / (power + 1)),
  );
}

export function northernRays(grid: Grid): CellRays {
  const pairs = mirroredPairs(grid);
  const directions = rayDirections(grid);
  const [x, y, z] = [0, 1, 2].map((axis) => pairs.map(([north]) => directions[north][axis]));
  const share = pairs.map(([north, south]) => grid.rayShare[north] * (north === south ? 1 : 2));
  return { x, y, z, share: exactShares(share, z) };
}

/** The part of `rayMoments` that is even in z, on `northernRays`. */
export function northernMoments(grid: Grid, moments: Float64Array): Cell['moments'] {
  const pairs = mirroredPairs(grid);
  const even = new Float32Array(CHANNELS * pairs.length);
  for (let n = 0; n < CHANNELS; n++) {
    pairs.forEach(([north, south], ray) => {
      even[n * pairs.length + ray] =
        (moments[n * grid.rays + north] + moments[n * grid.rays + south]) / 2;
    });
  }
  return even;
}
