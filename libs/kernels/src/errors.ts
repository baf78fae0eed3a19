import { MOMENT_NAMES, moments, speciesMoments, type Grid, type Moments } from '@ektlab/grids';
import type { Rates } from './collision-kernel.js';

function inQuadrature(each: readonly Moments[]): Moments {
  const errors = { ...each[0] };
  for (const name of MOMENT_NAMES) errors[name] = Math.hypot(...each.map((one) => one[name]));
  return errors;
}

/** The error of a rate, at each node and in each moment: its `deviations` added in quadrature. */
export function errorOf(
  grid: Grid,
  deviations: readonly Float64Array[],
): Required<Rates>['elasticError'] {
  const nodes = new Float64Array(grid.size);
  for (const deviation of deviations) {
    for (let node = 0; node < grid.size; node++) nodes[node] += deviation[node] ** 2;
  }
  for (let node = 0; node < grid.size; node++) nodes[node] = Math.sqrt(nodes[node]);
  const parts = deviations.map((deviation) => speciesMoments(grid, deviation));
  // The one species of a plasma has its moments, which take a pass over the grid to find again.
  const wholes = parts.map((own, at) => (own.length > 1 ? moments(grid, deviations[at]) : own[0]));
  return {
    nodes,
    moments: inQuadrature(wholes),
    speciesMoments: grid.plasma.species.map((_, at) => inQuadrature(parts.map((own) => own[at]))),
  };
}
