import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { assertNetworkSpec } from '@ektlab/networks';
import { FAMILIES, familyNamed } from '../families/registry.js';
import type { FamilyName } from '../family/model.js';
import { assertSamePhysics } from '../family/physics-check.js';
import { FAMILY_SETTING_NAMES, modelSettingsSchema } from '../family/settings.js';
import type { ModelOptions, TrainedModel } from '../family/training.js';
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

/** Refuses, among these names of settings, one that is another family's own. */
export function assertSettingsFit(family: FamilyName, names: readonly string[]): void {
  const { settings = [] } = familyNamed(family);
  const foreign = FAMILY_SETTING_NAMES.find(
    (name) => names.includes(name) && !settings.includes(name),
  );
  if (!foreign) return;
  const owners = FAMILIES.filter((other) => familyNamed(other).settings?.includes(foreign));
  throw new InputError(
    `The ${family} family has no setting "${foreign}". Leave it out, or use the family ${owners.join(' or ')}.`,
  );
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
  const sets = filledSets('training', options.train);
  const validationSets = filledSets('validation', options.validation);
  const physics = initial?.physics ?? sets[0].physics;
  for (const set of [...sets, ...validationSets]) assertSamePhysics(physics, set.physics);

  const parsed = modelSettingsSchema.parse(options.hyperparameters);
  assertSettingsFit(name, Object.keys(parsed));
  const { components, loss, displacement, anchored, ...hyperparameters } = parsed;
  const trained = await family.train({
    ...options,
    train: sets,
    validation: validationSets,
    hyperparameters,
    settings: { components, loss, displacement, anchored },
    physics,
  });
  const neighbourhood = surveyData(trained.model.grid, sets, family.reach ?? 1);
  return { ...trained, model: { ...trained.model, neighbourhood } };
}
