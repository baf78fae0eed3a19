import { wedgeWidths, type Grid } from './grid.js';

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
