export type {
  FailedEvent,
  FinishedEvent,
  TransportListeners,
  TransportOutcome,
  TransportRequest,
} from './events/request.js';
export { runTransport } from './events/run-transport.js';
export { fieldsInEffect } from './experiment/defaults.js';
export { loadExperiment } from './experiment/load.js';
export { experimentJsonSchema, type Experiment } from './experiment/schema.js';
export { shippedExperiments } from './experiment/shipped.js';
export { chooseExperiment } from './experiment/stored.js';
export { JOB_WORKER, PROGRAM_WORKER } from './package-files.js';
export { HANDLERS } from './pipeline/handlers.js';
export { runExperiment, type RunOptions, type RunResult } from './pipeline/run-experiment.js';
export { retrainTrials } from './retraining/retrain.js';
export type { RunEvent } from './run/context.js';
export { withStateOutput } from './run/state-output.js';
export { adviceFor, describeWorst } from './stages/validate/advice.js';
export { describeThreshold } from './stages/validate/checks.js';
export { loadTuning } from './tune/load.js';
export { runTuning, type TuningResult } from './tune/run-tuning.js';
export type { Tuning } from './tune/schema.js';
