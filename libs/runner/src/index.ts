export { JOB_WORKER, VERSION } from './package-files.js';
export type {
  Check,
  Comparison,
  LateTimes,
  Profile,
  ValidationCase,
  ValidationReport,
  Verdict,
} from './validation/report.js';
export { STAGE_NAMES } from './workspace/stage-results.js';
export type {
  RefineRound,
  StageName,
  StoredShard,
  TrialAttributes,
} from './workspace/stage-results.js';
export { openWorkspace } from './workspace/workspace.js';
export type {
  ExperimentSummary,
  StageSummary,
  StudySummary,
  Workspace,
} from './workspace/workspace.js';
export type {
  KernelEvaluation,
  Simulation,
  SimulationFrame,
  SimulationOptions,
  SimulationRequest,
  StateRequest,
} from './simulation/request.js';
export { evaluateKernel } from './simulation/evaluate-kernel.js';
export { saveKernelEvaluation, saveSimulation } from './simulation/save.js';
export { simulate } from './simulation/simulate.js';
export { loadExperiment } from './experiment/load.js';
export type { Experiment } from './experiment/schema.js';
export { shippedExperiments } from './experiment/shipped.js';
export type { RunEvent } from './run/context.js';
export { runExperiment } from './run/run-experiment.js';
export type { RunOptions, RunResult } from './run/run-experiment.js';
export { describeThreshold } from './validation/verdict.js';
export type { SearchTrial } from './workspace/search-trial.js';
export { experimentJsonSchema } from './experiment/schema.js';
export { exportEnsemble, exportTrials } from './sharing/export.js';
export { syncWorkspace } from './sharing/mlflow.js';
export type { ExperimentSync, SyncListeners } from './sharing/mlflow.js';
