export { tryLock } from './store/lock.js';
export type { Lock } from './store/lock.js';
export type {
  ArtifactRecord,
  EpochRecord,
  ExperimentRecord,
  JobRecord,
  Json,
  StageRecord,
  StageState,
  StudyRecord,
  TrialRecord,
  TrialState,
} from './store/records.js';
export { StoreReader } from './store/store-reader.js';
export { Store } from './store/store.js';
