import * as runner from '@ektlab/runner';
import * as simulation from '@ektlab/simulation';
import * as workspace from '@ektlab/workspace';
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

const WORKSPACE = having('store', 'what openWorkspace(folder) returns').required;
const OVERRIDES = rule(
  "a list such as ['search.trials=3']",
  (value) => Array.isArray(value) && value.every(TEXT.terms.accepts),
);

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

const RUN = {
  workspace: PATH.required,
  workers: WORKERS,
  queue: TEXT,
  allowOpenQueue: FLAG,
  signal: SIGNAL,
  onEvent: CALLBACK.knownAs('onProgress'),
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

/** Reads a YAML file, or the shipped experiment of that name, with `key=value` overrides. */
export const loadExperiment = checked('loadExperiment', runner.loadExperiment, [
  TEXT.required,
  OVERRIDES,
]);

/** Runs an experiment's stages in order, reusing all that earlier runs in the workspace have done. */
export const runExperiment = checked('runExperiment', runner.runExperiment, [
  having('search', 'what loadExperiment(source) returns').required,
  { ...RUN, jobWorker: PATH, until: oneOf(workspace.STAGE_NAMES).knownAs('stage') },
]);

/** Reads the YAML file of `ektlab tune`, with `key=value` overrides. */
export const loadTuning = checked('loadTuning', runner.loadTuning, [
  TEXT.required,
  OVERRIDES,
  CALLBACK,
]);

/** Searches a user's program up to the budget, going on from the workspace's earlier trials. */
export const runTuning = checked('runTuning', runner.runTuning, [
  having('command', 'what loadTuning(file) returns').required,
  {
    ...RUN,
    keepTrials: rule(
      'true, or the number of a study',
      (value) => typeof value === 'boolean' || Number.isInteger(value),
    ),
  },
]);

/** A read-only view of a workspace, which follows a run as it goes. A missing folder is empty. */
export const openWorkspace = checked('openWorkspace', workspace.openWorkspace, [TEXT.required]);

/** Writes the trials of an experiment's current search, as an Optuna journal or as CSV. */
export const exportTrials = checked('exportTrials', workspace.exportTrials, [
  WORKSPACE,
  TEXT.required,
  oneOf(['optuna', 'csv']).required,
  PATH.required,
]);

/** Sends what MLflow has not yet received, of one experiment or of all. */
export const syncWorkspace = checked('syncWorkspace', workspace.syncWorkspace, [
  WORKSPACE,
  TEXT,
  { onNotice: CALLBACK, onProgress: CALLBACK },
]);
