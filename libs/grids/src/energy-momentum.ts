import { dot } from '@ektlab/base';
import { Matrix, solve } from 'ml-matrix';
import { poleCorrected, rayDirections } from './directions.js';
import type { Grid } from './grid.js';

/** Per degree of freedom, with upper indices in the order t, x, y, z. */
export interface EnergyMomentum {
  /** T^μν. */
  readonly tensor: number[][];
  /** The particle current J^μ. */
  readonly current: number[];
}

/** ⟨pⁿ⟩ on each ray, for n = 0 and 1. */
function rayTotals(grid: Grid, f: ArrayLike<number>): Record<'number' | 'energy', Float64Array> {
  const { rays, shells, volume } = grid;
  const number = new Float64Array(rays);
  const energy = new Float64Array(rays);
  for (const { p, start } of shells) {
    for (let ray = 0; ray < rays; ray++) {
      const particles = volume[start + ray] * f[start + ray];
      number[ray] += particles;
      energy[ray] += particles * p;
    }
  }
  return { number, energy };
}

/** T^μν and J^μ. The pressures have the angular weights of `poleCorrected`. */
export function energyMomentum(grid: Grid, f: ArrayLike<number>): EnergyMomentum {
  const { number, energy } = rayTotals(grid, f);
  const directions = rayDirections(grid);
  const cos2Theta = poleCorrected(grid, (cosTheta) => cosTheta ** 2, 1 / 3);
  const cos2Phi = grid.phi.map((phi) => (grid.symmetry === 'none' ? Math.cos(2 * phi) : 0));
  const sin2Phi = grid.phi.map((phi) => Math.sin(2 * phi));
  const current = [0, 0, 0, 0];
  let [tt, tx, ty, tz, xx, xy, xz, yy, yz, zz] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let ray = 0; ray < grid.rays; ray++) {
    const [x, y, z] = directions[ray];
    const k = ray % cos2Phi.length;
    const e = energy[ray];
    const along = cos2Theta[(ray - k) / cos2Phi.length];
    const halfAcross = (e * (1 - along)) / 2;
    current[0] += number[ray];
    current[1] += number[ray] * x;
    current[2] += number[ray] * y;
    current[3] += number[ray] * z;
    tt += e;
    tx += e * x;
    ty += e * y;
    tz += e * z;
    xx += halfAcross * (1 + cos2Phi[k]);
    yy += halfAcross * (1 - cos2Phi[k]);
    zz += e * along;
    xy += halfAcross * sin2Phi[k];
    xz += e * x * z;
    yz += e * y * z;
  }
  const tensor = [
    [tt, tx, ty, tz],
    [tx, xx, xy, xz],
    [ty, xy, yy, yz],
    [tz, xz, yz, zz],
  ];
  return { tensor, current };
}

/**
 * f (1 − b·p̂), with the b that leaves no momentum on the grid. It is for the little that
 * interpolation leaves: a state that moves needs `toRestFrame`.
 */
export function withoutMomentum(grid: Grid, f: Float64Array): Float64Array {
  if (grid.symmetry === 'isotropic') return f;
  const { energy } = rayTotals(grid, f);
  const directions = rayDirections(grid);
  const sum = (weight: (direction: readonly number[]) => number): number =>
    energy.reduce((total, e, ray) => total + e * weight(directions[ray]), 0);
  const axes = grid.symmetry === 'axial' ? [2] : [0, 1, 2];
  const solution = solve(
    axes.map((i) => axes.map((j) => sum((n) => n[i] * n[j]))),
    Matrix.columnVector(axes.map((i) => sum((n) => n[i]))),
  ).to1DArray();
  const tilt = grid.symmetry === 'axial' ? [0, 0, solution[0]] : solution;
  const factors = directions.map((direction) => 1 - dot(tilt, direction));
  return f.map((value, node) => value * factors[node % grid.rays]);
}
