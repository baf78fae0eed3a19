export { bytesOf, joined, splitRows } from './arrays.js';
export { ENGINES, type EngineName, type Program, type Tf } from './engines/engine.js';
export { pullBack } from './engines/gradients.js';
export { loadEngine } from './engines/load.js';
export { recordOnnx } from './engines/onnx-model.js';
export { applyInContext, splitContext } from './network/context.js';
export { decodeNetwork, encodeNetwork } from './network/encoding.js';
export { applyNetwork, type Blocks } from './network/forward.js';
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
export { withoutIdleUnits } from './pruning/units.js';
export { descend, type Objective } from './training/descent.js';
export { hyperparametersSchema, type Hyperparameters } from './training/hyperparameters.js';
export { cacheRows, type Rows, type RowSource } from './training/rows.js';
export { fitNetwork, trainNetwork } from './training/train.js';
export type { Course, EpochRecord, TrainingOptions, TrainingResult } from './training/training.js';
