import { MOMENT_NAMES, moments, type Grid } from '@ektlab/grids';
import type { Rates } from './collision-kernel.js';

/** The error of a rate, at each node and in each moment: its `deviations` added in quadrature. */
export function errorOf(
  grid: Grid,
  deviations: readonly Float64Array[],
): Required<Rates>['elasticError'] {
  const nodes = new Float64Array(grid.size);
  for (const deviation of deviations) {
    for (let node = 0; node < grid.size; node++) nodes[node] += deviation[node] ** 2;
  }
  const each = deviations.map((deviation) => moments(grid, deviation));
  const errors = { ...each[0] };
  for (const name of MOMENT_NAMES) errors[name] = Math.hypot(...each.map((one) => one[name]));
  for (let node = 0; node < grid.size; node++) nodes[node] = Math.sqrt(nodes[node]);
  return { nodes, moments: errors };
}
