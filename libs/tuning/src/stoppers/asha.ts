import { assertWhole, checkOptions, type OptionNames } from '@ektlab/base';
import { curveOf } from '../curve.js';
import type { Stopper } from './stopper.js';

export interface AshaOptions {
  /** The first rung: no trial stops before this step. 1 by default. */
  minSteps?: number;
  /** The last step of a full trial, at which stopping would save nothing. */
  maxSteps?: number;
  /** Rungs lie this factor apart, and one trial in this many passes each. 3 by default. */
  reduction?: number;
}

export const ASHA_OPTIONS: OptionNames<AshaOptions> = {
  minSteps: ['min_resource', 'grace_period', 'minEpochs'],
  maxSteps: ['max_resource', 'max_t', 'maxEpochs'],
  reduction: ['reduction_factor'],
};

/** Asynchronous successive halving: at each rung, only the best of those to reach it go on. */
export function asha(options: AshaOptions = {}): Stopper {
  checkOptions('asha', options, ASHA_OPTIONS);
  const { minSteps = 1, maxSteps, reduction = 3 } = options;
  assertWhole('minSteps', minSteps, 1);
  assertWhole('reduction', reduction, 2);
  if (maxSteps !== undefined) assertWhole('maxSteps', maxSteps, 1);

  return {
    shouldStop({ trial, step, others, direction }) {
      if (step < minSteps || step >= (maxSteps ?? Infinity)) return false;
      let rung = minSteps;
      while (rung * reduction <= step) rung *= reduction;
      // Reports may skip steps. The first at or past a rung is the one judged.
      const curve = curveOf(trial);
      if (curve.lastStep(step - 1) >= rung) return false;

      const loss = curve.bestLossUntil(step, direction);
      if (loss === Infinity) return true;
      const rivals = others.map(curveOf).filter((other) => other.lastStep() >= rung);
      const ahead = rivals.filter((rival) => rival.bestLossUntil(step, direction) < loss);
      return ahead.length >= Math.ceil((rivals.length + 1) / reduction);
    },
  };
}
