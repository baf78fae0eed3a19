import * as networks from '@ektlab/networks';
import * as surrogates from '@ektlab/surrogates';
import { checked } from './checked.js';
import {
  ANYTHING,
  CALLBACK,
  GRID,
  LIST,
  NUMBER,
  oneOf,
  PATH,
  rule,
  Rule,
  SEED,
  SIGNAL,
  TEXT,
} from './rule.js';

const ENGINE = oneOf(networks.ENGINES).knownAs('backend');

const HYPERPARAMETERS = new Rule({
  accepts: (value) => surrogates.modelSettingsSchema.safeParse(value).success,
  remedy(value) {
    const [fault] = surrogates.modelSettingsSchema.safeParse(value ?? {}).error?.issues ?? [];
    if (fault?.code !== 'unrecognized_keys') {
      return fault ? `${fault.path.join('.')}: ${fault.message}.` : 'Give {} for the defaults.';
    }
    const names = oneOf(Object.keys(surrogates.modelSettingsSchema.shape));
    return `"${fault.keys[0]}" is not known. ${names.terms.remedy(fault.keys[0])}`;
  },
});

const TRAINING = {
  epochs: NUMBER.required.knownAs('n_epochs', 'max_epochs'),
  seed: SEED,
  engine: ENGINE,
  initial: ANYTHING,
  checkpoint: { path: PATH, everySeconds: NUMBER },
  signal: SIGNAL,
  onEpoch: CALLBACK.knownAs('callbacks'),
};

const LIMITS = rule(
  'ends around equilibrium, such as { leastPressure: [0.08, 0.34], distance: 13 }',
  (value) => surrogates.rangeLimitsSchema.safeParse(value).success,
);

const NOTES = { calibration: ANYTHING, card: ANYTHING };

/** Trains one network on one kernel, reading the states as it goes. */
export const trainModel = checked('trainModel', surrogates.trainModel, [
  {
    ...TRAINING,
    family: TEXT.required,
    target: oneOf(surrogates.TARGETS).required.knownAs('kernel'),
    train: ANYTHING.required,
    validation: ANYTHING.required,
    hyperparameters: HYPERPARAMETERS.required.knownAs('learningRate', 'hidden', 'batchSize'),
  },
]);

/** Trains a network on any rows of inputs and targets, and keeps its best epoch. */
export const trainNetwork = checked('trainNetwork', networks.trainNetwork, [
  {
    ...TRAINING,
    spec: ANYTHING.required,
    rows: ANYTHING.required,
    grouping: ANYTHING,
    furtherGradient: CALLBACK,
    validate: CALLBACK.required,
    measureOnTraining: CALLBACK,
    hyperparameters: ANYTHING.required.knownAs('learningRate', 'batchSize'),
  },
]);

/** A network's bytes, for `decodeNetwork`. */
export const encodeNetwork = checked('encodeNetwork', networks.encodeNetwork, [
  ANYTHING.required,
  { bits: oneOf([32, 16]), metadata: ANYTHING, attachment: ANYTHING },
]);

/** What runs a network on rows of inputs. */
export const createPredictor = checked('createPredictor', networks.createPredictor, [
  ANYTHING.required,
  ENGINE,
]);

/** One member's model files, as a collision kernel. */
export const loadMember = checked('loadMember', surrogates.loadMember, [
  { elastic: PATH.required, inelastic: PATH },
  { grid: GRID, engine: ENGINE },
]);

/** Writes members and their manifest into a folder that `loadEnsemble` reads. */
export const saveEnsemble = checked('saveEnsemble', surrogates.saveEnsemble, [
  PATH.required,
  { ...NOTES, name: TEXT.required, members: LIST.required, limits: LIMITS },
]);

/** Replaces the calibration or the card of a saved ensemble. */
export const updateEnsemble = checked('updateEnsemble', surrogates.updateEnsemble, [
  PATH.required,
  NOTES,
]);
