import * as formats from '@ektlab/formats';
import * as datasets from '@ektlab/datasets';
import { checked } from './checked.js';
import { PHYSICS } from './physics.js';
import { ANYTHING, CALLBACK, GRID, LIST, NUMBER, PATH, SEED, WORKERS } from './rule.js';

const LABELLING = { workers: WORKERS, onProgress: CALLBACK };

/** Reads a state from a table or an HDF5 file. */
export const readStateFile = checked('readStateFile', formats.readStateFile, [
  PATH.required,
  { time: NUMBER.knownAs('inputTime', 't'), columns: ANYTHING.knownAs('usecols') },
]);

/** Turns an HDF5 file of states and their rates into shards in a folder. */
export const importPairs = checked('importPairs', formats.importPairs, [
  PATH.required,
  PATH.required,
  {
    grid: GRID.required,
    physics: { ...PHYSICS, lambda: PHYSICS.lambda.required },
    validationShare: NUMBER.required.knownAs('validation_split', 'test_size'),
    seed: SEED,
    onProgress: CALLBACK,
  },
]);

/** Draws, evolves and labels the states of a planned shard, and writes it. */
export const generateShard = checked('generateShard', datasets.generateShard, [
  ANYTHING.required,
  PATH.required,
  { ...LABELLING, trajectory: CALLBACK },
]);

/** Labels these very states with the solver, and writes them as a shard. */
export const labelStates = checked('labelStates', datasets.labelStates, [
  LIST.required,
  ANYTHING.required,
  PATH.required,
  LABELLING,
]);

/** Samples a function f, to find its temperature and where it is not negligible. */
export const surveyDistribution = checked('surveyDistribution', formats.surveyDistribution, [
  CALLBACK.required,
  ANYTHING,
  { pmin: NUMBER, pmax: NUMBER },
]);
