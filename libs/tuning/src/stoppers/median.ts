import { assertWhole, checkOptions, type OptionNames } from '@ektlab/base';
import { curveOf } from '../curve.js';
import { lossOf } from '../frozen-trial.js';
import type { Stopper } from './stopper.js';

export interface MedianOptions {
  /** No trial stops before this step. 1 by default. */
  minSteps?: number;
  /** The last step of a full trial, at which stopping would save nothing. */
  maxSteps?: number;
  /** How many complete trials make a median. 5 by default. */
  startupTrials?: number;
}

const MEDIAN_OPTIONS: OptionNames<MedianOptions> = {
  minSteps: ['n_warmup_steps', 'grace_period', 'minEpochs'],
  maxSteps: ['max_resource', 'maxEpochs'],
  startupTrials: ['n_startup_trials', 'n_min_trials'],
};

/** Stops a trial whose best so far is worse than the median of complete trials at that step. */
export function median(options: MedianOptions = {}): Stopper {
  checkOptions('median', options, MEDIAN_OPTIONS);
  const { minSteps = 1, maxSteps, startupTrials = 5 } = options;
  assertWhole('minSteps', minSteps, 1);
  assertWhole('startupTrials', startupTrials, 1);
  if (maxSteps !== undefined) assertWhole('maxSteps', maxSteps, 1);

  return {
    shouldStop({ trial, step, others, direction }) {
      if (step < minSteps || step >= (maxSteps ?? Infinity)) return false;
      const losses = Float64Array.from(
        others.filter(({ state, intermediate }) => state === 'complete' && step in intermediate),
        ({ intermediate }) => lossOf(intermediate[step], direction),
      ).sort();
      if (losses.length < startupTrials) return false;
      const middle = (losses[(losses.length - 1) >> 1] + losses[losses.length >> 1]) / 2;
      return curveOf(trial).bestLossUntil(step, direction) > middle;
    },
  };
}
