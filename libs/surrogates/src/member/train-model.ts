import { InputError } from '@ektlab/base';
import type { Grid, GridNodes } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { assertNetworkSpec } from '@ektlab/networks';
import { assertFamilyTakes, familyNamed } from '../families/registry.js';
import { assertServes, theoryOf, type FamilyName } from '../family/model.js';
import type { ModelOptions, TrainedModel } from '../family/training.js';
import { keepingLast, keyOf, spreadOver } from '../grid-network/survey.js';
import { fitNeighbourhood, type Neighbourhood } from '../state/neighbourhood.js';
import { createProfiler } from '../state/profile.js';
import { spanOfRanges } from '../state/training-range.js';
import { assertSettingsFit } from './configuration.js';

/** As many states are surveyed as have this many nodes, within a limit. */
const SURVEY_NODES = 20_000_000;
const MOST_SURVEYED = 2000;

const keptNeighbourhood = keepingLast<Neighbourhood>();

function neighbourhoodOf(model: GridNodes, sets: LabelledStates[], reach = 1): Neighbourhood {
  return keptNeighbourhood(keyOf(sets, model, reach), () => {
    const most = Math.min(MOST_SURVEYED, SURVEY_NODES / sets[0].grid.size);
    const profiles = spreadOver(sets, most, (grid) => {
      const profileOf = createProfiler(model, grid);
      return ({ f }) => profileOf(f);
    });
    return fitNeighbourhood(profiles, reach);
  });
}

function filledSets(name: string, given: ModelOptions['train']): LabelledStates[] {
  const sets = [given].flat().filter(({ count }) => count > 0);
  if (sets.length > 0) return sets;
  throw new InputError(`There are no ${name} states. Generate more evolutions.`);
}

/** Refuses hidden layers that would give this family too many weights on this grid. */
export function assertModelSize(family: FamilyName, grid: Grid, hidden: readonly number[]): void {
  assertNetworkSpec({ ...familyNamed(family).shape(grid), hidden, activation: 'relu' });
}

/** Trains one network on one kernel, reading the states as it goes. */
export async function trainModel(options: ModelOptions): Promise<TrainedModel> {
  const { family: name, target, initial } = options;
  const family = familyNamed(name);
  if (family.ownData) {
    throw new InputError(
      `The ${name} family does not learn from such states. Run an experiment with model.family: ${name}.`,
    );
  }
  if (initial && (initial.family !== name || initial.target !== target)) {
    throw new InputError(
      `A ${initial.family} model of the ${initial.target} kernel cannot start a ${name} one of the ` +
        `${target} kernel. Give one of the same kind, or none.`,
    );
  }
  const train = filledSets('training', options.train);
  const validation = filledSets('validation', options.validation);
  assertFamilyTakes(name, train[0].grid.plasma);
  const first = initial ?? train[0];
  for (const set of [...train, ...validation]) assertServes(first, theoryOf(set));
  const { physics } = first;

  assertSettingsFit(name, Object.keys(options.hyperparameters));
  const { model, ...trained } = await family.train({ ...options, train, validation, physics });
  const range = initial ? spanOfRanges([initial.range, model.range]) : model.range;
  const neighbourhood = neighbourhoodOf(model.grid, train, family.reach);
  return { ...trained, model: { ...model, range, neighbourhood } };
}
