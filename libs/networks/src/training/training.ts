import type { EngineName } from '../engines/engine.js';
import type { Network, NetworkSpec } from '../network/network.js';
import type { Hyperparameters } from './hyperparameters.js';
import type { Grouping, Rows, RowSource } from './rows.js';

/** The losses, sparsity and learning rate of one epoch. */
export interface EpochRecord {
  /** Counted from 1. */
  readonly epoch: number;
  /** The mean over rows of weight × mean squared error, as the epoch's steps met them. */
  readonly trainLoss: number;
  readonly validationLoss: number;
  /** What `measureOnTraining` gave, if there is one: the same quantity as `validationLoss`. */
  readonly comparableTrainLoss?: number;
  /** The share of the first and last layers' weights that is pruned. */
  readonly sparsity: number;
  /** That of the epoch's last step. */
  readonly learningRate: number;
}

/** The options of `trainNetwork`: its shape, its rows and how it is judged. */
export interface TrainingOptions {
  readonly spec: NetworkSpec;
  readonly rows: RowSource;
  readonly grouping?: Grouping;
  /** Adds to each step the gradient of a further loss, laid out as the weights. `step` counts from 1. */
  furtherGradient?(network: Network, step: number): Promise<Float32Array>;
  /** The loss that picks the best weights. `network` is valid only until the promise settles. */
  validate(network: Network): Promise<number>;
  /** The measure of `validate`, taken on training data, to show how far the network overfits. */
  measureOnTraining?(network: Network): Promise<number>;
  /** The layers and the activation are those of `spec`. */
  readonly hyperparameters: Omit<Hyperparameters, 'hidden' | 'activation'>;
  readonly epochs: number;
  readonly seed: number;
  readonly engine?: EngineName;
  /** Weights to start from, in place of random ones. */
  readonly initial?: Network;
  /** A file that is written between epochs, by default every 30 s, and resumed from if it exists. */
  readonly checkpoint?: { readonly path: string; readonly everySeconds?: number };
  /** Aborts the training between two steps. */
  readonly signal?: AbortSignal;
  onEpoch?(record: EpochRecord): Promise<'continue' | 'stop'>;
}

/** The best network of a training, and the record of its epochs. */
export interface TrainingResult {
  /** The weights with the lowest validation loss, among those at the target sparsity. */
  readonly network: Network;
  readonly validationLoss: number;
  /** The epoch that gave `network`. */
  readonly epoch: number;
  readonly records: readonly EpochRecord[];
  /** Whether `onEpoch` ended the training before its last epoch. */
  readonly stopped: boolean;
}

export interface Stepper {
  /** Takes step number `step` of Adam, and gives the batch's weighted squared error before it. */
  step(batch: Required<Rows>, step: number, learningRate: number): Promise<number>;
  close(): Promise<void>;
}
