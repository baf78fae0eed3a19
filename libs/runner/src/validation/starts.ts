import { familiesOf, heldOutStates } from '@ektlab/datasets';
import { deriveSeed } from '@ektlab/grids';
import type { Experiment } from '../experiment/schema.js';
import { gridOf } from '../experiment/setting.js';
import type { Start } from './observation.js';

/** States that no training has seen. Each `purpose` has states of its own. */
export function heldOutStarts(experiment: Experiment, purpose: string, count: number): Start[] {
  const grid = gridOf(experiment);
  const families = experiment.generates ? familiesOf(experiment.data, grid) : [];
  const states = heldOutStates(grid, count, deriveSeed(experiment.seed, purpose), families);
  return states.map(({ name, fromTrainingFamily, f }) => ({
    name,
    unseenForm: !fromTrainingFamily,
    grid: grid.nodes,
    f,
    times: [0, ...experiment.validation.times],
    expansion: false,
  }));
}
