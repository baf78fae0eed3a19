import { assertGridShape, assertState, gridFromNodes, type Grid } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { chooseGrid, chooseModelGrid } from './choose-grid.js';
import { halved } from './default-grid.js';
import { costWarnings, cutoffWarnings, samplingWarnings } from './grid-warnings.js';
import type { PlacementRequest } from './request.js';
import { openStateSource, type StateSource } from './state-source.js';

export interface PlacedState {
  readonly grid: Grid;
  readonly f: Float64Array;
  /** What a file of ektlab was computed with. */
  readonly savedPhysics?: Partial<Physics>;
  readonly warnings: readonly string[];
}

/**
 * A model that keeps only moments is not bound to its nodes. Halving their steps makes the state's
 * moments four times as accurate, and azimuths that it does not depend on are dropped.
 */
function forMoments({ nodes }: Grid, { symmetry }: StateSource): Grid {
  const phiCount = symmetry === 'none' ? nodes.phiCount : 1;
  return gridFromNodes({ p: halved(nodes.p), cosTheta: halved(nodes.cosTheta), phiCount });
}

/**
 * A formula or a file, checked and put on a grid: the request's, or `modelGrid` scaled from T = 1.
 * `isReduced` says that the model keeps only moments of the state.
 */
export async function placeState(
  request: PlacementRequest,
  modelGrid?: Grid,
  { isReduced = false } = {},
): Promise<PlacedState> {
  if (request.grid && !('p' in request.grid)) assertGridShape(request.grid);
  const source = await openStateSource(request);
  const grid = modelGrid
    ? chooseModelGrid(source, request, isReduced ? forMoments(modelGrid, source) : modelGrid)
    : chooseGrid(source, request);
  const f = source.on(grid);
  const cutOff = cutoffWarnings(source, grid, request);
  assertState(grid, f, source.name);
  return {
    grid,
    f,
    savedPhysics: source.physics,
    warnings: [
      ...source.warnings,
      ...cutOff,
      ...samplingWarnings(source, grid, f),
      ...(request.times ? costWarnings(source, grid) : []),
    ],
  };
}
