import * as networks from '@ektlab/networks';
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

const TRAINING = {
  epochs: NUMBER.required.knownAs('n_epochs', 'max_epochs'),
  seed: SEED,
  engine: ENGINE,
  initial: ANYTHING,
  checkpoint: { path: PATH, everySeconds: NUMBER },
  signal: SIGNAL,
  onEpoch: CALLBACK.knownAs('callbacks'),
};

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
