import { surveyDistribution, type Survey } from '@ektlab/formats';
import { GLUON, gridFromNodes, occupancyAt, subdivided, type Grid } from '@ektlab/grids';
import { chooseGrid, chooseModelGrid } from './choose-grid.js';
import { halved } from './default-grid.js';
import {
  costWarnings,
  cutoffsOf,
  cutoffWarnings,
  NOTABLE_LOSS,
  samplingWarnings,
} from './grid-warnings.js';
import type { PlacementRequest } from './request.js';
import { assertSampled, openStateSource, type StateSource } from './state-source.js';

export interface PlacedState {
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly warnings: readonly string[];
  /** How a model's own grid, which no option changes, falls short of the state. */
  readonly objections: readonly string[];
}

/**
 * A model that keeps only moments is not bound to its nodes. Halving their steps makes the state's
 * moments four times as accurate, and azimuths that it does not depend on are dropped.
 */
function forMoments({ nodes }: Grid, { symmetry }: StateSource): Grid {
  const phiCount = symmetry === 'none' ? nodes.phiCount : 1;
  // Its nodes are sparse at the poles, where a state that is stretched along the beam has its energy.
  const cosTheta = subdivided(halved(nodes.cosTheta), 0.03);
  return gridFromNodes({ ...nodes, p: halved(nodes.p), cosTheta, phiCount });
}

function shareOutside(survey: Survey, grid: Grid): number {
  const { pmin, pmax } = cutoffsOf(grid);
  return 1 - survey.shareBelow(pmax) + survey.shareBelow(pmin);
}

/** Whether a model's grid cuts off notably more of the state than of the equilibrium it was made for. */
function outgrows({ parts, points }: StateSource, grid: Grid, modelGrid: Grid): boolean {
  const lost = Math.max(...parts.map(({ survey }) => shareOutside(survey, grid)));
  if (grid === points?.grid || lost <= NOTABLE_LOSS) return false;
  const thermal = surveyDistribution((p) => occupancyAt(GLUON, p), 'isotropic');
  return lost > shareOutside(thermal, modelGrid) + NOTABLE_LOSS;
}

/**
 * A source, checked and put on a grid: the request's, or `modelGrid` scaled from T = 1.
 * `isReduced` says that the model keeps only moments of the state.
 */
export function placeSource(
  source: StateSource,
  request: PlacementRequest,
  modelGrid?: Grid,
  isReduced = false,
): PlacedState {
  const grid = modelGrid
    ? chooseModelGrid(source, request, isReduced ? forMoments(modelGrid, source) : modelGrid)
    : chooseGrid(source, request);
  const f = source.on(grid);
  const cutOff = source.parts.flatMap((part) => cutoffWarnings(source, part, grid, request));
  assertSampled(source, grid, f);
  const isTooHard = modelGrid !== undefined && outgrows(source, grid, modelGrid);
  return {
    grid,
    f,
    objections: isTooHard ? cutOff : [],
    warnings: [
      ...source.warnings,
      ...(isTooHard ? [] : cutOff),
      ...samplingWarnings(source, grid, f),
      ...(request.times ? costWarnings(source, grid) : []),
    ],
  };
}

/** Formulas or a file, checked and put on the grid that the solver would use. */
export async function placeState(request: PlacementRequest): Promise<PlacedState> {
  return placeSource(await openStateSource(request), request);
}
