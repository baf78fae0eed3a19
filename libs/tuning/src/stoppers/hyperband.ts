import { parseOptions } from '@ektlab/base/parse';
import { sum } from 'd3-array';
import type { z } from 'zod';
import { asha, ashaOptions } from './asha.js';
import type { Stopper } from './stopper.js';

const hyperbandOptions = ashaOptions.extend({
  /** The last step of a full trial. */
  maxSteps: ashaOptions.shape.maxSteps.unwrap(),
});

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Runs ASHA in brackets whose first rungs come later and later, in case slow starters win. */
export function hyperband(options: z.input<typeof hyperbandOptions>): Stopper {
  const { minSteps, maxSteps, reduction } = parseOptions('hyperband', hyperbandOptions, options);
  const brackets = [asha({ minSteps, maxSteps, reduction })];
  for (let first = minSteps * reduction; first <= maxSteps; first *= reduction) {
    brackets.push(asha({ minSteps: first, maxSteps, reduction }));
  }
  // Shares of the trials that give each bracket the same number of steps in all.
  const shares = brackets.map((_, i) => reduction ** -i / (brackets.length - i));
  const total = sum(shares);

  function bracketOf(number: number): number {
    let rest = ((number * GOLDEN) % 1) * total;
    return shares.findIndex((share) => (rest -= share) < 0);
  }

  return {
    shouldStop(context) {
      const bracket = bracketOf(context.trial.number);
      const others = context.others.filter(({ number }) => bracketOf(number) === bracket);
      return brackets[bracket].shouldStop({ ...context, others });
    },
  };
}
