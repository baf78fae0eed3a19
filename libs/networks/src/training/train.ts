import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import type { z } from 'zod';
import { loadEngine } from '../engines/load.js';
import { describeSpec } from '../network/network.js';
import { hasSparsity, pruneByMagnitude, prunedBlocks, sparsityOf } from '../pruning/magnitude.js';
import { targetSparsity } from '../pruning/schedule.js';
import { createAdam } from './adam.js';
import { assertFiniteRows, shuffledBatches } from './batches.js';
import type { Progress } from './checkpoint.js';
import { DivergenceError, firstNetwork, runEpochs } from './epochs.js';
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

function assertRows({ spec, hyperparameters, rows }: TrainingOptions): void {
  if (!(rows.count > 0 && rows.chunks > 0)) {
    throw new InputError('There are no rows to train on. Generate more samples.');
  }
  const batch = Math.min(hyperparameters.batchSize, rows.count);
  const units = spec.hidden.reduce((sum, width) => sum + width, spec.inputs + spec.outputs);
  if (batch * units > MAX_BATCH_VALUES) {
    throw new InputError(
      `A batch of ${batch} rows is too large for the network ${describeSpec(spec)}. ` +
        `Lower batchSize to at most ${Math.floor(MAX_BATCH_VALUES / units)}.`,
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

  for await (const batch of shuffledBatches(rows, { spec, batchSize, seed, epoch })) {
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

/** Fits a network to rows by Adam. The same options give the same weights, on one engine and machine. */
export async function trainNetwork(
  options: z.input<typeof trainingOptions>,
): Promise<TrainingResult> {
  return fitNetwork(parseOptions('trainNetwork', trainingOptions, options));
}

/** `trainNetwork` for a family, whose options are parsed already and hold more than these. */
export async function fitNetwork(options: TrainingOptions): Promise<TrainingResult> {
  const { spec, hyperparameters, rows } = options;
  const first = firstNetwork(options);
  assertRows(options);
  const adam = createAdam(first, {
    weightDecay: hyperparameters.weightDecay,
    masked: targetSparsity(hyperparameters) > 0 ? prunedBlocks(spec) : [],
  });
  const stepper = await createStepper(await loadEngine(options.engine), adam, options);
  return runEpochs(options, {
    network: adam.network,
    state: adam.state,
    pruning: {
      prune: (network, sparsity) =>
        pruneByMagnitude(network, sparsity, hyperparameters.pruneInStrips),
      sparsityOf,
      hasSparsity,
    },
    async data() {
      // The first chunk stands for the rest.
      const { inputs, targets, weights } = await rows.read(0, 1);
      return { sizes: [rows.count, rows.chunks], arrays: [inputs, targets, weights] };
    },
    trainEpoch: (progress) => trainEpoch(options, stepper, progress),
    assertFiniteData: () => assertFiniteRows(rows),
  }).finally(stepper.close);
}
