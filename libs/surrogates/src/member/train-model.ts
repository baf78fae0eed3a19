import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { assertNetworkSpec } from '@ektlab/networks';
import { familyNamed } from '../families/registry.js';
import type { FamilyName } from '../family/model.js';
import { assertSamePhysics } from '../family/physics-check.js';
import type { ModelOptions, TrainedModel } from '../family/training.js';
import { assertSettingsFit } from './configuration.js';
import { surveyData } from './survey-data.js';

function filledSets(name: string, given: ModelOptions['train']): LabelledStates[] {
  const sets = [given].flat().filter(({ count }) => count > 0);
  if (sets.length === 0) {
    throw new InputError(`There are no ${name} states. Generate more evolutions.`);
  }
  return sets;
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
  const physics = initial?.physics ?? train[0].physics;
  for (const set of [...train, ...validation]) assertSamePhysics(physics, set.physics);

  assertSettingsFit(name, Object.keys(options.hyperparameters));
  const trained = await family.train({ ...options, train, validation, physics });
  const neighbourhood = surveyData(trained.model.grid, train, family.reach ?? 1);
  return { ...trained, model: { ...trained.model, neighbourhood } };
}
