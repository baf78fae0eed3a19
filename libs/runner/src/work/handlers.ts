import { explore, labelPicks } from './explore.js';
import { generate, importFile } from './label.js';
import { observeMember, observeSolver, viscosity } from './observe.js';
import { train } from './train.js';

/** Every kind of job. A handler depends on its input and files alone, and never sees the store. */
export const HANDLERS = {
  generate,
  importFile,
  train,
  observeSolver,
  observeMember,
  viscosity,
  explore,
  labelPicks,
};
