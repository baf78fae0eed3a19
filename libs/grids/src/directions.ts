import type { Grid } from './grid.js';

/** A vector's Cartesian components. */
export type Vector3 = readonly [x: number, y: number, z: number];

export function unitVector(cosTheta: number, phi: number): Vector3 {
  const sinTheta = Math.sqrt(1 - cosTheta ** 2);
  return [sinTheta * Math.cos(phi), sinTheta * Math.sin(phi), cosTheta];
}

const known = new WeakMap<Grid, readonly Vector3[]>();

/**
 * Each ray's mean unit vector. A ray of an axial grid stands for a whole ring, so its x and y are
 * zero; on an isotropic grid all three are.
 */
export function rayDirections(grid: Grid): readonly Vector3[] {
  let directions = known.get(grid);
  if (!directions) {
    directions = [...grid.cosTheta].flatMap((cosTheta) =>
      [...grid.phi].map((phi): Vector3 =>
        grid.symmetry === 'none' ? unitVector(cosTheta, phi) : [0, 0, cosTheta],
      ),
    );
    known.set(grid, directions);
  }
  return directions;
}
