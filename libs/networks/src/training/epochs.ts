// What every training does between its epochs: it prunes, validates, keeps the best weights and saves.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ektlab/base';
import { allFinite, assertNetwork, assertNetworkSpec, describeSpec } from '../network/network.js';
import { initialNetwork, type Network } from '../network/network.js';
import { scheduledSparsity, targetSparsity } from '../pruning/schedule.js';
import { openCheckpoint, type DataMark, type Progress } from './checkpoint.js';
import type { Course, EpochRecord, TrainingResult } from './training.js';

/** A training whose loss or weights are no longer finite. */
export class DivergenceError extends Error {
  override readonly name = 'DivergenceError';

  constructor(what: string, epoch: number, { hyperparameters }: Course) {
    super(
      `Training diverged in epoch ${epoch}: ${what}. ` +
        `Try a learning rate below ${hyperparameters.learningRate}.`,
    );
  }
}

/** An optimiser with its data. */
interface Learner {
  /** Its weights change with each step. */
  readonly network: Network;
  /** All that later steps depend on, with the weights. */
  readonly state: Float32Array;
  readonly pruning: {
    prune(network: Network, sparsity: number): void;
    sparsityOf(network: Network): number;
    hasSparsity(network: Network, sparsity: number): boolean;
  };
  data(): Promise<DataMark>;
  trainEpoch(progress: Progress): Promise<Pick<EpochRecord, 'trainLoss' | 'learningRate'>>;
  /** Asked if the first epoch diverges. */
  assertFiniteData?(): Promise<void>;
}

/** The weights to start from. */
export function firstNetwork({ spec, initial, seed }: Course): Network {
  assertNetworkSpec(spec);
  if (!initial) return initialNetwork(spec, seed);
  assertNetwork(initial);
  if (isDeepStrictEqual({ ...initial.spec }, { ...spec })) return initial;
  throw new InputError(
    `Cannot start the network ${describeSpec(spec)} from the weights of another: ` +
      `${JSON.stringify(initial.spec)} is not ${JSON.stringify(spec)}.`,
  );
}

async function validationLossOf(options: Course, network: Network, epoch: number): Promise<number> {
  if (!allFinite(network.weights))
    throw new DivergenceError('weights are not finite', epoch, options);
  const loss = await options.validate(network);
  if (Number.isFinite(loss)) return loss;
  throw new DivergenceError(`the validation loss is ${loss}`, epoch, options);
}

export async function runEpochs(options: Course, learner: Learner): Promise<TrainingResult> {
  const { spec, hyperparameters, epochs } = options;
  const { network, pruning } = learner;
  const target = targetSparsity(hyperparameters);
  const best = { spec, weights: new Float32Array(network.weights.length) };
  const checkpoint = await openCheckpoint(options, learner.data, [learner.state, best.weights]);
  const progress = checkpoint.progress ?? { steps: 0, records: [] };
  const { records } = progress;

  try {
    for (let epoch = records.length + 1; epoch <= epochs; epoch++) {
      // Pruning comes before an epoch, so that the network has adapted when it is validated.
      const scheduled = scheduledSparsity(hyperparameters, epoch - 1, epochs);
      if (scheduled > 0) pruning.prune(network, scheduled);
      const { trainLoss, learningRate } = await learner.trainEpoch(progress);
      const validationLoss = await validationLossOf(options, network, epoch);
      const sparsity = target > 0 ? pruning.sparsityOf(network) : 0;
      const comparableTrainLoss = await options.measureOnTraining?.(network);
      const record: EpochRecord = {
        ...{ epoch, trainLoss, validationLoss, sparsity, learningRate },
        ...(Number.isFinite(comparableTrainLoss) && { comparableTrainLoss }),
      };
      records.push(record);

      const bestLoss = records[(progress.bestEpoch ?? 0) - 1]?.validationLoss ?? Infinity;
      if (pruning.hasSparsity(network, target) && validationLoss < bestLoss) {
        progress.bestEpoch = epoch;
        best.weights.set(network.weights);
      }
      if ((await options.onEpoch?.(record)) === 'stop') break;
      await checkpoint.saveIfDue(progress);
    }
  } catch (error) {
    if (error instanceof DivergenceError && records.length === 0)
      await learner.assertFiniteData?.();
    throw error;
  }

  const outcome = { network: best, records, stopped: records.length < epochs };
  if (progress.bestEpoch) {
    const { epoch, validationLoss } = records[progress.bestEpoch - 1];
    return { ...outcome, epoch, validationLoss };
  }
  // The training ended short of its target sparsity. The loss must be that of the pruned network.
  best.weights.set(network.weights);
  pruning.prune(best, target);
  const epoch = records.length;
  return { ...outcome, epoch, validationLoss: await validationLossOf(options, best, epoch) };
}
