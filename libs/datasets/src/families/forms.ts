import type { Random } from '@ektlab/base';
import {
  GLUON,
  occupancyAt,
  rayDirections,
  unitVector,
  type Grid,
  type Vector3,
} from '@ektlab/grids';

export function boseEinstein(x: number): number {
  return occupancyAt(GLUON, x);
}

export function gaussian(x: number, centre: number, width: number): number {
  return Math.exp(-0.5 * ((x - centre) / width) ** 2);
}

/**
 * The state whose values along the direction n are `alongRay(n)(p)`. On an axial grid n lies in
 * the xz plane, and on an isotropic one along x.
 */
export function sampleRays(
  grid: Grid,
  alongRay: (n: Vector3) => (p: number) => number,
): Float64Array {
  const f = new Float64Array(grid.size);
  rayDirections(grid).forEach((mean, ray) => {
    const occupancy = alongRay(grid.symmetry === 'none' ? mean : unitVector(mean[2], 0));
    for (let i = 0; i < grid.p.length; i++) f[i * grid.rays + ray] = occupancy(grid.p[i]);
  });
  return f;
}

/** A direction that the grid's symmetry allows a state to single out: any at all, or ±z. */
export function randomAxis(grid: Grid, random: Random): Vector3 {
  const axis = unitVector(random.uniform(-1, 1), random.uniform(0, 2 * Math.PI));
  return grid.symmetry === 'none' ? axis : [0, 0, Math.sign(axis[2])];
}
