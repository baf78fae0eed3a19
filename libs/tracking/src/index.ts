export { trialsCsv } from './csv/trials-csv.js';
export { findMlflowDestination } from './mlflow/destination.js';
export { MlflowFeed } from './mlflow/feed.js';
export { withoutSecrets } from './mlflow/server.js';
export { syncToMlflow, type SyncOptions, type SyncResult } from './mlflow/sync.js';
export { optunaJournal } from './optuna/journal.js';
export { isOnSharedDisk } from './store/disk.js';
export { hasDriver as hasSqlite } from './store/driver.js';
export { isLocked, tryLock, type Lock } from './store/lock.js';
export { costOf, hasOwnObjective, isMaximised } from './store/objectives.js';
export type {
  EnsembleRecord,
  EpochRecord,
  ExperimentRecord,
  JobRecord,
  Json,
  StageRecord,
  StudyRecord,
  TrialRecord,
  TrialState,
} from './store/records.js';
export { FORMER } from './store/schema.js';
export { StoreReader } from './store/store-reader.js';
export { ABANDONED, Store } from './store/store.js';
