import { knownAs, parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import { curveOf } from '../curve.js';
import type { Stopper } from './stopper.js';

export const ashaOptions = z.strictObject({
  /** The first rung: no trial stops before this step. 1 by default. */
  minSteps: knownAs(z.int().min(1), 'min_resource', 'grace_period', 'minEpochs').default(1),
  /** The last step of a full trial, at which stopping would save nothing. */
  maxSteps: knownAs(z.int().min(1), 'max_resource', 'max_t', 'maxEpochs').optional(),
  /** Rungs lie this factor apart, and one trial in this many passes each. 3 by default. */
  reduction: knownAs(z.int().min(2), 'reduction_factor').default(3),
});

/** Asynchronous successive halving: at each rung, only the best of those to reach it go on. */
export function asha(options: z.input<typeof ashaOptions> = {}): Stopper {
  const { minSteps, maxSteps, reduction } = parseOptions('asha', ashaOptions, options);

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
