export {
  loadExperiment,
  loadTuning,
  runExperiment,
  runTuning,
  type Experiment,
  type RunEvent,
  type RunOptions,
  type RunResult,
  type Tuning,
  type TuningResult,
} from '@ektlab/runner';
export {
  saveKernelEvaluation,
  saveSimulation,
  type KernelEvaluation,
  type Simulation,
  type SimulationFrame,
  type SimulationOptions,
  type SimulationRequest,
  type StateRequest,
} from '@ektlab/simulation';
export {
  exportEnsemble,
  exportTrials,
  openWorkspace,
  syncWorkspace,
  type ExperimentSummary,
  type ExperimentSync,
  type SearchTrial,
  type StageName,
  type SyncListeners,
  type ValidationReport,
  type Verdict,
  type Workspace,
} from '@ektlab/workspace';
export { evaluateKernel, simulate } from './checked/runner.js';
