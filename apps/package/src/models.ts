export {
  decodeNetwork,
  hyperparametersSchema,
  inferenceSeconds,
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
export { createPredictor, encodeNetwork, trainNetwork } from './checked/models.js';
