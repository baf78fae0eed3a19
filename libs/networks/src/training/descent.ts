// Training of a small network on a loss whose gradient the caller computes.
import { loadEngine } from '../engines/load.js';
import type { Network } from '../network/network.js';
import { hasIdleShare, idleShare, pruneUnits } from '../pruning/units.js';
import type { DataMark } from './checkpoint.js';
import { DivergenceError, firstNetwork, runEpochs } from './epochs.js';
import { RATE_FACTORS } from './schedule.js';
import { createSoap } from './soap.js';
import type { Course, TrainingResult } from './training.js';

export interface Objective {
  /** Those of one epoch. */
  readonly steps: number;
  readonly data: DataMark;
  /**
   * The loss of each step of an epoch in turn, and its gradient, laid out as the weights. Those
   * change between two steps. Nothing else may carry over from an earlier epoch, so that a training resumes.
   */
  epoch(network: Network, epoch: number): AsyncIterable<{ loss: number; gradient: Float32Array }>;
}

/** Descends by SOAP, and prunes whole units. The network has no skip, and is not anchored. */
export async function descend(options: Course, objective: Objective): Promise<TrainingResult> {
  const { hyperparameters, epochs, signal } = options;
  const engine = await loadEngine(options.engine);
  const soap = await createSoap(engine, firstNetwork(options), hyperparameters.weightDecay);
  const factor = RATE_FACTORS[hyperparameters.schedule];
  return runEpochs(options, {
    network: soap.network,
    state: soap.state,
    pruning: {
      prune(network, sparsity) {
        pruneUnits(network, sparsity, soap.covariance);
        soap.holdIdleUnits();
      },
      sparsityOf: idleShare,
      hasSparsity: hasIdleShare,
    },
    data: async () => objective.data,
    async trainEpoch(progress) {
      const epoch = progress.records.length + 1;
      let [total, learningRate] = [0, 0];
      for await (const { loss, gradient } of objective.epoch(soap.network, epoch)) {
        signal?.throwIfAborted();
        if (!Number.isFinite(loss))
          throw new DivergenceError(`the loss is ${loss}`, epoch, options);
        total += loss;
        const done = (++progress.steps - 0.5) / (epochs * objective.steps);
        learningRate = hyperparameters.learningRate * factor(done);
        await soap.step(gradient, progress.steps, learningRate);
      }
      return { trainLoss: total / objective.steps, learningRate };
    },
  }).finally(soap.close);
}
