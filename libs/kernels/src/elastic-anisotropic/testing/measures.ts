import { createGrid, type Grid } from '@ektlab/grids';
import { errorOf } from '../../errors.js';
import { elasticOn } from './cases.js';

export const small = createGrid({ shape: [12, 9, 8] });
export const withQuarks = createGrid({ shape: [12, 9, 8], nf: 3 });
export const axial = createGrid({ shape: [16, 15], equatorFocus: 3 });

export async function rateOf(
  grid: Grid,
  f: Float64Array,
  options?: Parameters<typeof elasticOn>[1],
) {
  const kernel = await elasticOn(grid, options);
  const { values, deviations } = await kernel.rate(f, { errors: true });
  await kernel.close();
  if (!deviations?.length) throw new Error('The kernel gave no errors.');
  return { values, error: errorOf(grid, deviations) };
}

export function norm(values: Float64Array): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
}

export function distance(values: Float64Array, expected: Float64Array): number {
  return norm(values.map((value, node) => value - expected[node])) / norm(expected);
}

/** Σ φ dn/dt, as a share of Σ |φ dn/dt|. */
export function imbalance(grid: Grid, rates: Float64Array, phi: Float64Array): number {
  const terms = rates.map((rate, node) => rate * grid.volume[node] * phi[node]);
  return terms.reduce((sum, x) => sum + x) / terms.reduce((sum, x) => sum + Math.abs(x), 0);
}
