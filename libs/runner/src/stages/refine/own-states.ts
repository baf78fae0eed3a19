import { InputError } from '@ektlab/base';
import { toUnitTemperature } from '@ektlab/datasets';
import { interpolateState, restFrame, scaleGrid } from '@ektlab/grids';
import { hashFile } from '@ektlab/jobs';
import { placeState } from '@ektlab/simulation';
import { ORIGIN } from '@ektlab/workspace';
import type { InitialCondition } from '../../evolutions/observation.js';
import { expandingTimes } from '../../evolutions/starts.js';
import { expansionGridOf, gridOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';
import type { RefineConfig } from '../../schema/refine.js';

/** A user's state, at rest and at unit temperature. `own` is what the user gave, and the grid. */
export type OwnStart = InitialCondition & { readonly [ORIGIN]: { readonly own: object } };

async function loadOwnState(
  experiment: Experiment,
  state: RefineConfig['states'][number],
  name: string,
): Promise<OwnStart> {
  const { f: formula, quarks, input, bjorken } = state;
  const modelGrid = gridOf(experiment);
  const { nf = 0 } = experiment.physics;
  if (quarks !== undefined && nf === 0) {
    throw new InputError(
      'It has quarks, and the plasma has none. Set physics.nf, or leave them out.',
    );
  }
  const given = await placeState({
    formula,
    quarks,
    nf,
    input,
    ...(bjorken && { expansion: 'bjorken', times: bjorken }),
  });
  if (modelGrid.symmetry === 'isotropic' && given.grid.symmetry !== 'isotropic') {
    throw new InputError(
      'It is or becomes anisotropic, and the grid is isotropic. Use a grid such as 32x25x25.',
    );
  }
  const own = {
    formula,
    quarks,
    input: input && (await hashFile(input)),
    bjorken,
    grid: modelGrid.nodes,
  };
  const start = { name, unseenForm: true, expansion: Boolean(bjorken) };
  if (!bjorken) {
    const times = [0, ...experiment.validation.times];
    const origin = { own, times };
    const f = toUnitTemperature(given.grid, given.f, modelGrid);
    return { ...start, [ORIGIN]: origin, grid: modelGrid.nodes, f, times };
  }

  // Expansion singles out z, so the state is rescaled but not turned.
  const { temperature } = restFrame(given.grid, given.f);
  const grid = expansionGridOf(experiment, given.grid.symmetry === 'none');
  const f = interpolateState(scaleGrid(given.grid, 1 / temperature), given.f, grid);
  const times = expandingTimes(bjorken[0] * temperature, bjorken[1] * temperature);
  return { ...start, [ORIGIN]: { own }, grid: grid.nodes, f, times };
}

/** The states of `refine.states`. */
export async function loadOwnStates(experiment: Experiment): Promise<OwnStart[]> {
  const states: OwnStart[] = [];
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
