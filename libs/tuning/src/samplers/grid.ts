import { rounded } from '@ektlab/base';
import { knownAs, parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import { countOf, fromUnit, valueAt, type Distribution } from '../distribution.js';
import type { Sampler } from './sampler.js';

const gridOptions = z.strictObject({
  /** How many values stand for a continuous range, its ends included. 5 by default. */
  points: knownAs(z.int().min(2), 'n_points').default(5),
});

/** Visits every point once, in order, with the last parameter changing fastest. */
export function grid(options: z.input<typeof gridOptions> = {}): Sampler {
  const { points } = parseOptions('grid', gridOptions, options);

  function discretize(distribution: Distribution): Distribution {
    if (distribution.type === 'categorical' || countOf(distribution) < Infinity) {
      return distribution;
    }
    const { low, high } = distribution;
    const inner = Array.from({ length: points - 2 }, (_, index) =>
      rounded(fromUnit(distribution, (index + 1) / (points - 1)) as number, 14),
    ).filter((value) => value > low && value < high);
    return { type: 'categorical', choices: [...new Set([low, ...inner, high])] };
  }

  // The study moves a value that would repeat a point to the nearest that would not.
  return { discretize, begin: () => (_, distribution) => valueAt(discretize(distribution), 0) };
}
