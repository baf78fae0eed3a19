import type { Grid } from '@ektlab/grids';

/** Σ |a − b| over Σ |b|, counted in particles. */
export function distance(grid: Grid, a: Float64Array, b: Float64Array): number {
  const difference = a.reduce((sum, x, node) => sum + grid.volume[node] * Math.abs(x - b[node]), 0);
  return difference / b.reduce((sum, x, node) => sum + grid.volume[node] * Math.abs(x), 0);
}
