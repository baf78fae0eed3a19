import { createSearchRandom } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { fromUnit } from '../distribution.js';
import { seedOptions, type Sampler, type SeedOptions } from './sampler.js';

/** Draws every parameter independently. */
export function random(options: SeedOptions = {}): Sampler {
  const { seed } = parseOptions('random', seedOptions, options);
  return {
    begin({ trial }) {
      const { uniform } = createSearchRandom(seed, trial.number, Object.keys(trial.params).length);
      return (_, distribution) => fromUnit(distribution, uniform());
    },
  };
}
