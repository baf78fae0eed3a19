export {
  createPredictor,
  decodeNetwork,
  encodeNetwork,
  hyperparametersSchema,
  inferenceSeconds,
  trainNetwork,
  type EngineName,
  type EpochRecord,
  type Hyperparameters,
  type Network,
  type NetworkSpec,
  type Predictor,
  type Rows,
  type RowSource,
  type TrainingOptions,
  type TrainingResult,
} from '@ektlab/networks';
export { loadEnsemble, type Ensemble, type EnsembleManifest } from '@ektlab/surrogates';
