import type { Random } from '@ektlab/base';
import { sum } from 'd3-array';

export interface Sample {
  features: readonly number[];
  target: number;
}

export type Predictor = (features: readonly number[]) => number;

const LEAF_SIZE = 3;
const CUTS_PER_FEATURE = 3;

/** The sum of squares that a cut explains, apart from a constant. */
function gainOf(samples: readonly Sample[], feature: number, cut: number): number {
  let [count, below, above] = [0, 0, 0];
  for (const { features, target } of samples) {
    if (features[feature] <= cut) {
      count++;
      below += target;
    } else above += target;
  }
  return count === samples.length ? 0 : below ** 2 / count + above ** 2 / (samples.length - count);
}

/** A regression tree that takes the best of a few random cuts at each node. */
export function growTree(samples: readonly Sample[], random: Random): Predictor {
  const mean = sum(samples, ({ target }) => target) / samples.length;
  if (samples.length <= LEAF_SIZE) return () => mean;

  const uncut = mean ** 2 * samples.length * (1 + 1e-12);
  let best = { gain: uncut, feature: -1, cut: 0 };
  for (let feature = 0; feature < samples[0].features.length; feature++) {
    for (let count = 0; count < CUTS_PER_FEATURE; count++) {
      const cut = samples[random.integer(0, samples.length - 1)].features[feature];
      const gain = gainOf(samples, feature, cut);
      if (gain > best.gain) best = { gain, feature, cut };
    }
  }
  if (best.feature < 0) return () => mean;

  const isBelow = (features: readonly number[]): boolean => features[best.feature] <= best.cut;
  const below = growTree(
    samples.filter(({ features }) => isBelow(features)),
    random,
  );
  const above = growTree(
    samples.filter(({ features }) => !isBelow(features)),
    random,
  );
  return (features) => (isBelow(features) ? below : above)(features);
}
