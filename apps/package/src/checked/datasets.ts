import * as formats from '@ektlab/formats';
import { checked } from './checked.js';
import { PHYSICS } from './physics.js';
import { ANYTHING, CALLBACK, GRID, LIST, NUMBER, PATH, SEED, WORKERS } from './rule.js';

/** Reads a state from a table or an HDF5 file. */
export const readStateFile = checked('readStateFile', formats.readStateFile, [
  PATH.required,
  { time: NUMBER.knownAs('inputTime', 't'), columns: ANYTHING.knownAs('usecols') },
]);
