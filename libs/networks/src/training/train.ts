import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import type { z } from 'zod';
import { loadEngine } from '../engines/load.js';
import {
  allFinite,
  assertNetwork,
  assertNetworkSpec,
  describeSpec,
  initialNetwork,
  type Network,
} from '../network/network.js';
import { hasSparsity, pruneByMagnitude, prunedBlocks, sparsityOf } from '../pruning/magnitude.js';
import { scheduledSparsity, targetSparsity } from '../pruning/schedule.js';
import { createAdam } from './adam.js';
import { assertFiniteRows, shuffledBatches } from './batches.js';
import { openCheckpoint, type Progress } from './checkpoint.js';
import { ungrouped } from './rows.js';
import { RATE_FACTORS } from './schedule.js';
import { createStepper } from './stepper.js';
import {
  trainingOptions,
  type EpochRecord,
  type Stepper,
  type TrainingOptions,
  type TrainingResult,
} from './training.js';

/** Rows times units. A step holds a few arrays of this many floats. */
const MAX_BATCH_VALUES = 200_000_000;

/** A training whose loss or weights are no longer finite. */
class DivergenceError extends Error {
  override readonly name = 'DivergenceError';

  constructor(what: string, epoch: number, { hyperparameters }: TrainingOptions) {
    super(
      `Training diverged in epoch ${epoch}: ${what}. ` +
        `Try a learning rate below ${hyperparameters.learningRate}.`,
    );
  }
}

function assertOptions(options: TrainingOptions): void {
  const { spec, initial, hyperparameters, rows, grouping } = options;
  assertNetworkSpec(spec);
  if (!(rows.count > 0 && rows.chunks > 0)) {
    throw new InputError('There are no rows to train on. Generate more samples.');
  }
  const batch = Math.min(hyperparameters.batchSize, rows.count);
  const widths = spec.hidden.reduce((sum, width) => sum + width, spec.inputs + spec.outputs);
  const units = widths * (grouping?.size ?? 1);
  if (batch * units > MAX_BATCH_VALUES) {
    throw new InputError(
      `A batch of ${batch} rows is too large for the network ${describeSpec(spec)}. ` +
        `Lower batchSize to at most ${Math.floor(MAX_BATCH_VALUES / units)}.`,
    );
  }
  if (!initial) return;
  assertNetwork(initial);
  if (!isDeepStrictEqual({ ...initial.spec }, { ...spec })) {
    throw new InputError(
      `Cannot start the network ${describeSpec(spec)} from the weights of another: ` +
        `${JSON.stringify(initial.spec)} is not ${JSON.stringify(spec)}.`,
    );
  }
}

async function trainEpoch(
  options: TrainingOptions,
  stepper: Stepper,
  progress: Progress,
): Promise<Pick<EpochRecord, 'trainLoss' | 'learningRate'>> {
  const { spec, rows, hyperparameters, epochs, seed, signal } = options;
  const { batchSize, schedule } = hyperparameters;
  const epoch = progress.records.length + 1;
  let [seen, squaredError, learningRate] = [0, 0, 0];

  const { size, targets } = options.grouping ?? ungrouped(spec);
  const widths = { inputs: size * spec.inputs, outputs: targets };
  for await (const batch of shuffledBatches(rows, { spec: widths, batchSize, seed, epoch })) {
    signal?.throwIfAborted();
    // The rate is that of the batch's middle, so that no schedule wastes a step at zero.
    const share = Math.min(1, (seen + batch.weights.length / 2) / rows.count);
    learningRate =
      hyperparameters.learningRate * RATE_FACTORS[schedule]((epoch - 1 + share) / epochs);
    squaredError += await stepper.step(batch, ++progress.steps, learningRate);
    if (!Number.isFinite(squaredError)) {
      throw new DivergenceError(`the loss is ${squaredError}`, epoch, options);
    }
    seen += batch.weights.length;
  }
  if (seen === 0) throw new InputError(`The training data has no rows in epoch ${epoch}.`);
  return { trainLoss: squaredError / (seen * spec.outputs), learningRate };
}

async function validationLossOf(
  options: TrainingOptions,
  network: Network,
  epoch: number,
): Promise<number> {
  if (!allFinite(network.weights))
    throw new DivergenceError('weights are not finite', epoch, options);
  const loss = await options.validate(network);
  if (Number.isFinite(loss)) return loss;
  throw new DivergenceError(`the validation loss is ${loss}`, epoch, options);
}

/** Fits a network to rows by Adam. The same options give the same weights, on one engine and machine. */
export async function trainNetwork(
  options: z.input<typeof trainingOptions>,
): Promise<TrainingResult> {
  return fitNetwork(parseOptions('trainNetwork', trainingOptions, options));
}

/** `trainNetwork` for a family, whose options are parsed already and hold more than these. */
export async function fitNetwork(options: TrainingOptions): Promise<TrainingResult> {
  assertOptions(options);
  const { spec, hyperparameters, epochs } = options;
  const target = targetSparsity(hyperparameters);
  const adam = createAdam(options.initial ?? initialNetwork(spec, options.seed), {
    weightDecay: hyperparameters.weightDecay,
    masked: target > 0 ? prunedBlocks(spec) : [],
  });
  const { network } = adam;
  const best = { spec, weights: new Float32Array(network.weights.length) };
  const checkpoint = await openCheckpoint(options, [adam.state, best.weights]);
  const progress = checkpoint.progress ?? { steps: 0, records: [] };
  const { records } = progress;
  const stepper = await createStepper(await loadEngine(options.engine), adam, options);

  try {
    for (let epoch = records.length + 1; epoch <= epochs; epoch++) {
      // Pruning comes before an epoch, so that the network has adapted when it is validated.
      const scheduled = scheduledSparsity(hyperparameters, epoch - 1, epochs);
      if (scheduled > 0) pruneByMagnitude(network, scheduled, hyperparameters.pruneInStrips);
      const { trainLoss, learningRate } = await trainEpoch(options, stepper, progress);
      const validationLoss = await validationLossOf(options, network, epoch);
      const sparsity = target > 0 ? sparsityOf(network) : 0;
      const comparableTrainLoss = await options.measureOnTraining?.(network);
      const record: EpochRecord = {
        ...{ epoch, trainLoss, validationLoss, sparsity, learningRate },
        ...(Number.isFinite(comparableTrainLoss) && { comparableTrainLoss }),
      };
      records.push(record);

      const bestLoss = records[(progress.bestEpoch ?? 0) - 1]?.validationLoss ?? Infinity;
      if (hasSparsity(network, target) && validationLoss < bestLoss) {
        progress.bestEpoch = epoch;
        best.weights.set(network.weights);
      }
      if ((await options.onEpoch?.(record)) === 'stop') break;
      await checkpoint.saveIfDue(progress);
    }
  } catch (error) {
    if (error instanceof DivergenceError && records.length === 0) {
      await assertFiniteRows(options.rows);
    }
    throw error;
  } finally {
    await stepper.close();
  }

  const outcome = { network: best, records, stopped: records.length < epochs };
  if (progress.bestEpoch) {
    const { epoch, validationLoss } = records[progress.bestEpoch - 1];
    return { ...outcome, epoch, validationLoss };
  }
  // The training ended short of its target sparsity. The loss must be that of the pruned network.
  best.weights.set(network.weights);
  pruneByMagnitude(best, target, hyperparameters.pruneInStrips);
  const epoch = records.length;
  return { ...outcome, epoch, validationLoss: await validationLossOf(options, best, epoch) };
}
