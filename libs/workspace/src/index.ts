export { lockExperiment, openStore } from './coordinator.js';
export { exportEnsemble, exportTrials } from './export.js';
export { fingerprintOf, hashOf, ORIGIN } from './fingerprint.js';
export { assertSameKind, isTuned } from './kinds.js';
export {
  BATCHES_FOLDER,
  DEFAULT_WORKSPACE,
  ensembleFolder,
  EVENTS_FOLDER,
  EVOLUTIONS_FOLDER,
  EXPERIMENT_NAME,
  experimentFolder,
  lockFile,
  reportFile,
  SHARDS_FOLDER,
  trialFolder,
  versionFolder,
} from './layout.js';
export { currentStates, HEARTBEAT_MS, type CurrentState } from './liveness.js';
export { syncWorkspace, type ExperimentSync, type SyncListeners } from './mlflow.js';
export {
  assertReplaceable,
  isTaken,
  makeOutputFolder,
  withOutputFile,
  withOutputFolder,
} from './outputs/claim.js';
export { withFolderLock } from './outputs/lock.js';
export { recordOf } from './outputs/record.js';
export { keptRoundOf, keptShardsOf } from './refinement.js';
export {
  bandOf,
  judgedMoments,
  REPORT_VERSIONS,
  speciesKeys,
  type Breakdown,
  type Check,
  type Comparison,
  type EventCase,
  type EventSeries,
  type Profile,
  type ValidationCase,
  type ValidationReport,
  type Verdict,
  type Worst,
} from './report.js';
export { partsOfFamily, REVISIONS, revisionsOf, type CodePart } from './revisions.js';
export type { SearchTrial } from './search-trial.js';
export { compareExperiments, type ComparedExperiment } from './series/comparison.js';
export { deleteExperiment, planDeletion, type Deletion } from './series/deletion.js';
export { describeChanges } from './series/differences.js';
export { frontOf } from './series/front.js';
export {
  ensembleVersions,
  searchesOf,
  searchNumbered,
  type EnsembleVersion,
  type PastSearch,
} from './series/history.js';
export { renameExperiment, setNote } from './series/housekeeping.js';
export { overviewOf, type ExperimentOverview } from './series/overview.js';
export { shardsOfSearch } from './series/shards.js';
export { standingsOf, type Standing } from './series/standings.js';
export {
  STAGE_NAMES,
  type OwnFile,
  type RefineRound,
  type StageEnsemble,
  type StageName,
  type StageResults,
  type StoredFile,
  type StoredMember,
  type StoredNetwork,
  type StoredShard,
} from './stage-results.js';
export { frozenTrials } from './studies/frozen-trials.js';
export { createStudy, type StudyOptions } from './studies/stored-study.js';
export {
  openWorkspace,
  type ExperimentSummary,
  type StageSummary,
  type StudySummary,
  type Workspace,
} from './workspace.js';
