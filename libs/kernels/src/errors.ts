import { dot } from '@ektlab/base';
import {
  degeneracyOf,
  MOMENT_NAMES,
  moments,
  speciesGrids,
  speciesParts,
  type Grid,
  type Moments,
} from '@ektlab/grids';
import type { Rates } from './collision-kernel.js';

/** Each moment, combined over the list. */
function combined(each: readonly Moments[], combine: (values: number[]) => number): Moments {
  const result = { ...each[0] };
  for (const name of MOMENT_NAMES) result[name] = combine(each.map((one) => one[name]));
  return result;
}

function inQuadrature(each: readonly Moments[]): Moments {
  return combined(each, (values) => Math.hypot(...values));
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
  const grids = speciesGrids(grid);
  const parts = deviations.map((deviation) =>
    speciesParts(grid, deviation).map((part, at) => moments(grids[at], part)),
  );
  const shares = grids.map(({ plasma }) => degeneracyOf(plasma) / degeneracyOf(grid.plasma));
  const wholes = parts.map((own) => combined(own, (values) => dot(shares, values)));
  return {
    nodes,
    moments: inQuadrature(wholes),
    speciesMoments: grids.map((_, at) => inQuadrature(parts.map((own) => own[at]))),
  };
}
