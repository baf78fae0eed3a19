import { InputError } from '@ektlab/base';
import { toUnitTemperature } from '@ektlab/datasets';
import { interpolateState, restFrame, scaleGrid, type Grid } from '@ektlab/grids';
import { hashFile } from '@ektlab/jobs';
import { placeState } from '@ektlab/simulation';
import { expansionGridOf, gridOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';
import type { RefineConfig } from '../../schema/refine.js';

/** A user's state at rest and unit temperature, with the span of τ if it expands. */
export interface OwnState {
  readonly name: string;
  /** What the user gave, and the grid. It stands for the state in fingerprints. */
  readonly origin: object;
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly span?: readonly [number, number];
}

async function loadOwnState(
  experiment: Experiment,
  state: RefineConfig['states'][number],
  name: string,
): Promise<OwnState> {
  const { f: formula, input, bjorken } = state;
  const modelGrid = gridOf(experiment);
  const given = await placeState({
    formula,
    input,
    ...(bjorken && { expansion: 'bjorken', times: bjorken }),
  });
  if (modelGrid.symmetry === 'isotropic' && given.grid.symmetry !== 'isotropic') {
    throw new InputError(
      'It is or becomes anisotropic, and the grid is isotropic. Use a grid such as 32x25x25.',
    );
  }
  const origin = {
    formula,
    input: input && (await hashFile(input)),
    bjorken,
    grid: modelGrid.nodes,
  };
  if (!bjorken)
    return { name, origin, grid: modelGrid, f: toUnitTemperature(given.grid, given.f, modelGrid) };

  // Expansion singles out z, so the state is rescaled but not turned.
  const { temperature } = restFrame(given.grid, given.f);
  const grid = expansionGridOf(experiment, given.grid.symmetry === 'none');
  const f = interpolateState(scaleGrid(given.grid, 1 / temperature), given.f, grid);
  return { name, origin, grid, f, span: [bjorken[0] * temperature, bjorken[1] * temperature] };
}

/** The states of `refine.states`. */
export async function loadOwnStates(experiment: Experiment): Promise<OwnState[]> {
  const states: OwnState[] = [];
  for (const [index, state] of (experiment.refine?.states ?? []).entries()) {
    try {
      states.push(await loadOwnState(experiment, state, `own-${index}`));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`refine.states.${index}: ${error.message}`);
    }
  }
  return states;
}
