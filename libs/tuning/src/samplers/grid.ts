import { assertWhole, checkOptions, rounded, type OptionNames } from '@ektlab/base';
import { countOf, fromUnit, valueAt, type Distribution } from '../distribution.js';
import type { Sampler } from './sampler.js';

export interface GridOptions {
  /** How many values stand for a continuous range, its ends included. 5 by default. */
  points?: number;
}

const GRID_OPTIONS: OptionNames<GridOptions> = { points: ['n_points'] };

/** Visits every point once, in order, with the last parameter changing fastest. */
export function grid(options: GridOptions = {}): Sampler {
  checkOptions('grid', options, GRID_OPTIONS);
  const { points = 5 } = options;
  assertWhole('points', points, 2);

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
