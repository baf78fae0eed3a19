export {
  StoreReader,
  type EpochRecord,
  type ExperimentRecord,
  type StudyRecord,
  type TrialRecord,
} from '@ektlab/tracking';
