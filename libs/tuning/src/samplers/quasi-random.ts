import { createSearchRandom, shuffled } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { fromUnit } from '../distribution.js';
import { seedOptions, type Sampler, type SeedOptions } from './sampler.js';

function nthPrime(n: number): number {
  const primes: number[] = [];
  for (let candidate = 2; primes.length <= n; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes[n];
}

/** The digits of `index` mirrored about the point, each permuted by those before it (Owen). */
function scrambledHalton(index: number, dimension: number, seed: number): number {
  const base = nthPrime(dimension);
  const digits = Array.from({ length: base }, (_, digit) => digit);
  let unit = 0;
  for (let place = 1; place < 2 ** 32; place *= base) {
    const permutation = shuffled(digits, createSearchRandom(seed, dimension, place, index % place));
    unit += permutation[Math.floor(index / place) % base] / (place * base);
  }
  return unit;
}

/** Covers the space more evenly than chance does, with a scrambled Halton sequence. */
export function quasiRandom(options: SeedOptions = {}): Sampler {
  const { seed } = parseOptions('quasiRandom', seedOptions, options);
  return {
    begin({ trial, others }) {
      // Parameters take the dimensions in the order in which the study met them.
      const names = new Set<string>();
      for (const { params } of [...others, trial]) for (const name in params) names.add(name);
      return (name, distribution) => {
        const dimension = [...names.add(name)].indexOf(name);
        return fromUnit(distribution, scrambledHalton(trial.number, dimension, seed));
      };
    },
  };
}
