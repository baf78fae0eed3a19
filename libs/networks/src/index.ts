export { bytesOf, joined, splitRows } from './arrays.js';
export { ENGINES, type EngineName, type Program, type Tf } from './engines/engine.js';
export { pullBack } from './engines/gradients.js';
export { loadEngine } from './engines/load.js';
export { recordOnnx } from './engines/onnx-model.js';
export { splitContext } from './network/context.js';
export { decodeNetwork, encodeNetwork } from './network/encoding.js';
export { applyNetwork, forward } from './network/forward.js';
export {
  assertNetworkSpec,
  blocksOf,
  initialNetwork,
  nonzeroCount,
  shapesOf,
  weightsByBlock,
  type Network,
  type NetworkSpec,
} from './network/network.js';
export {
  createPredictor,
  inferenceSeconds,
  predictOnce,
  type Predictor,
} from './network/predictor.js';
export { hyperparametersSchema, type Hyperparameters } from './training/hyperparameters.js';
export { cacheRows, type Grouping, type Rows, type RowSource } from './training/rows.js';
export { fitNetwork, trainNetwork } from './training/train.js';
export type { EpochRecord, TrainingOptions, TrainingResult } from './training/training.js';
