import { callback, having, knownAs, OPTION } from '@ektlab/base/parse';
import { z } from 'zod';
import { ENGINES } from '../engines/engine.js';
import { networkSpecSchema, type Network, type NetworkSpec } from '../network/network.js';
import { hyperparametersSchema, type Hyperparameters } from './hyperparameters.js';
import type { Rows, RowSource } from './rows.js';

export const epochRecordSchema = z.object({
  /** Counted from 1. */
  epoch: z.int(),
  /** The mean over rows of weight × mean squared error, as the epoch's steps met them. */
  trainLoss: z.number(),
  validationLoss: z.number(),
  /** What `measureOnTraining` gave, if there is one: the same quantity as `validationLoss`. */
  comparableTrainLoss: z.number().optional(),
  /** The share of the first and last layers' weights that is pruned, or of a closure's units. */
  sparsity: z.number(),
  /** That of the epoch's last step. */
  learningRate: z.number(),
});

/** The losses, sparsity and learning rate of one epoch. */
export type EpochRecord = Readonly<z.output<typeof epochRecordSchema>>;

type Answer = 'continue' | 'stop';
type Settings = Omit<Hyperparameters, 'hidden' | 'activation'>;

const settings: z.ZodType<Settings, Partial<Settings>> = hyperparametersSchema;

export const trainingOptions = z.strictObject({
  /** The network's inputs, outputs, layers and activation. */
  spec: networkSpecSchema.omit({ context: true }),
  /** The training data, which is read in chunks. */
  rows: having<RowSource>('read', 'the rows, as { count, chunks, read }'),
  /** Adds to each step the gradient of a further loss, laid out as the weights. `step` counts from 1. */
  furtherGradient: callback<(network: Network, step: number) => Promise<Float32Array>>().optional(),
  /** The loss that picks the best weights. `network` is valid only until the promise settles. */
  validate: callback<(network: Network) => Promise<number>>(),
  /** The measure of `validate`, taken on training data, to show how far the network overfits. */
  measureOnTraining: callback<(network: Network) => Promise<number>>().optional(),
  /** The layers and the activation are those of `spec`. */
  hyperparameters: knownAs(settings, 'learningRate', 'batchSize'),
  epochs: knownAs(z.int().min(1), 'n_epochs', 'max_epochs'),
  seed: OPTION.seed.default(0),
  /** 'onnx' unless given, or 'wasm' or 'tensorflow'. */
  engine: knownAs(z.enum(ENGINES), 'backend').optional(),
  /** Weights to start from, in place of random ones. */
  initial: having<Network>('weights', 'a network, as trainNetwork gives').optional(),
  /** A file that is written between epochs, by default every 30 s, and resumed from if it exists. */
  checkpoint: z
    .strictObject({ path: z.string(), everySeconds: z.number().min(0).optional() })
    .optional(),
  /** Aborts the training between two steps. */
  signal: OPTION.signal.optional(),
  /** Hears each epoch's record, and answers 'continue' or 'stop'. */
  onEpoch: knownAs(
    callback<(record: EpochRecord) => Answer | Promise<Answer>>(),
    'callbacks',
  ).optional(),
});

/** The options of `trainNetwork`: the network's shape, its rows and how it is judged. */
export type TrainingOptions = z.output<typeof trainingOptions>;

/** What every training is told, whatever it learns from. */
export interface Course extends Omit<TrainingOptions, 'rows' | 'furtherGradient'> {
  readonly spec: NetworkSpec;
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
