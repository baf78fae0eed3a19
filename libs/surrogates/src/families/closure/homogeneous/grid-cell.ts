// Between f on a grid and three moments on each ray.
import { gridTemperature, mapSpecies, radialMoments, rayDirections } from '@ektlab/grids';
import { thermalState, type Grid } from '@ektlab/grids';
import { range } from 'd3-array';
import type { Cell, CellRays } from '../cell/cell.js';
import { POWERS } from '../cell/channels.js';

/**
 * ⟨1⟩, ⟨p⟩ and ⟨p²⟩ of each species in the thermal state at T = 1, as the grid of a state gives them. Dividing by
 * these makes the grid's own equilibrium the closure's, whatever its cutoffs.
 */
export function unitsOn(grid: Grid, f: Float64Array): number[] {
  const temperature = gridTemperature(grid, f);
  return mapSpecies(grid, thermalState(grid, temperature), (own, thermal) =>
    radialMoments(own, thermal, [0, 1, 2]).map((moment, n) => moment / temperature ** (n + 3)),
  ).flat();
}

/** The moments of f, or of ∂f/∂t, on all the grid's rays, as [channel][ray]. */
export function rayMoments(
  grid: Grid,
  values: Float64Array,
  units: readonly number[],
): Float64Array {
  const { rays, shells, plasma, radialVolume } = grid;
  const sums = new Float64Array(units.length * rays);
  shells.forEach(({ species, p, start }, i) => {
    const first = plasma.species.indexOf(species) * POWERS.length;
    for (let n = 0, channel = first; n < POWERS.length; n++, channel++) {
      const weight = (radialVolume[i % radialVolume.length] * p ** n) / units[channel];
      for (let ray = 0; ray < rays; ray++)
        sums[channel * rays + ray] += weight * values[start + ray];
    }
  });
  return sums;
}

/** A ray's mirror image, on a grid that is symmetric in z. */
export function mirrorOf({ shape: [, polar, azimuths] }: Grid, ray: number): number {
  return (polar - 1 - Math.floor(ray / azimuths)) * azimuths + (ray % azimuths);
}

/** The rays with z ≥ 0. */
function northOf({ shape: [, polar, azimuths], rays }: Grid): number[] {
  return range(Math.floor(polar / 2) * azimuths, rays);
}

export function northernRays(grid: Grid): CellRays {
  const north = northOf(grid);
  const directions = rayDirections(grid);
  const [x, y, z] = [0, 1, 2].map((axis) => north.map((ray) => directions[ray][axis]));
  const share = north.map((ray) => grid.rayShare[ray] * (ray === mirrorOf(grid, ray) ? 1 : 2));
  return { x, y, z, share };
}

/** The part of `rayMoments` that is even in z, on `northernRays`. */
export function northernMoments(grid: Grid, moments: Float64Array): Cell['moments'] {
  const evenFrom = (first: number): number[] =>
    northOf(grid).map((ray) => (moments[first + ray] + moments[first + mirrorOf(grid, ray)]) / 2);
  return Float32Array.from(range(0, moments.length, grid.rays).flatMap(evenFrom));
}
