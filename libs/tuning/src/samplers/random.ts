import { fromUnit } from '../distribution.js';
import { createRandom } from '../random.js';
import type { Sampler, SeedOptions } from './sampler.js';

/** Draws every parameter independently. */
export function random({ seed = 0 }: SeedOptions = {}): Sampler {
  return {
    begin({ trial }) {
      const uniform = createRandom(seed, trial.number, Object.keys(trial.params).length);
      return (_, distribution) => fromUnit(distribution, uniform());
    },
  };
}
