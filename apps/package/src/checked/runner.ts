import * as simulation from '@ektlab/simulation';
import { checked } from './checked.js';
import { COURSE, PHYSICS } from './physics.js';
import {
  ANYTHING,
  CALLBACK,
  FLAG,
  having,
  LIST,
  NUMBER,
  oneOf,
  PATH,
  rule,
  SEED,
  SIGNAL,
  TEXT,
  WORKERS,
} from './rule.js';

const STATE_REQUEST = {
  ...PHYSICS,
  lambda: PHYSICS.lambda.knownAs('physics', 'coupling', 'λ'),
  formula: TEXT.knownAs('f', 'state'),
  input: PATH.knownAs('file', 'path'),
  inputTime: NUMBER,
  columns: ANYTHING,
  grid: rule(
    "a shape, such as [64] or [32, 25, 25], or a grid's `nodes`",
    (value) => Array.isArray(value) || 'phiCount' in Object(value),
  ).knownAs('shape'),
  pmin: NUMBER,
  pmax: NUMBER,
  events: NUMBER,
  seed: SEED,
  workers: WORKERS,
  model: TEXT.knownAs('ensemble'),
  extrapolate: FLAG,
};

/** Evolves a formula or a file, with the solver or with an ensemble. */
export const simulate = checked('simulate', simulation.simulate, [
  { ...STATE_REQUEST, ...COURSE, moments: LIST },
  {
    onStart: CALLBACK,
    onProgress: CALLBACK,
    onFrame: CALLBACK,
    onWarning: CALLBACK,
    signal: SIGNAL,
  },
]);

/** The collision kernel of a formula or a file, from the solver or from an ensemble. */
export const evaluateKernel = checked('evaluateKernel', simulation.evaluateKernel, [
  STATE_REQUEST,
  { onWarning: CALLBACK, onProgress: CALLBACK },
]);
