import { knownAs, parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import { curveOf } from '../curve.js';
import { lossOf } from '../frozen-trial.js';
import type { Stopper } from './stopper.js';

const medianOptions = z.strictObject({
  /** No trial stops before this step. 1 by default. */
  minSteps: knownAs(z.int().min(1), 'n_warmup_steps', 'grace_period', 'minEpochs').default(1),
  /** The last step of a full trial, at which stopping would save nothing. */
  maxSteps: knownAs(z.int().min(1), 'max_resource', 'maxEpochs').optional(),
  /** How many complete trials make a median. 5 by default. */
  startupTrials: knownAs(z.int().min(1), 'n_startup_trials', 'n_min_trials').default(5),
});

/** Stops a trial whose best so far is worse than the median of complete trials at that step. */
export function median(options: z.input<typeof medianOptions> = {}): Stopper {
  const { minSteps, maxSteps, startupTrials } = parseOptions('median', medianOptions, options);

  return {
    shouldStop({ trial, step, others, direction }) {
      if (step < minSteps || step >= (maxSteps ?? Infinity)) return false;
      const losses = Float64Array.from(
        others.filter(({ state, intermediate }) => state === 'complete' && step in intermediate),
        ({ intermediate }) => lossOf(intermediate[step], direction),
      ).sort();
      if (losses.length < startupTrials) return false;
      // Losses may be infinite, and then the median of d3-array is NaN.
      const middle = (losses[(losses.length - 1) >> 1] + losses[losses.length >> 1]) / 2;
      return curveOf(trial).bestLossUntil(step, direction) > middle;
    },
  };
}
