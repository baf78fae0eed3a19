import { createSearchRandom, type Random } from '@ektlab/base';
import { knownAs } from '@ektlab/base/parse';
import { z } from 'zod';
import { describe, fromUnit, type Distribution, type ParamValue } from '../distribution.js';
import { quasiRandom } from './quasi-random.js';
import { seedOptions, type Sampler, type SamplerContext, type Suggest } from './sampler.js';
import { isFinished, subspaceAround, type Point, type Subspace } from './subspace.js';

export const modelOptions = seedOptions.extend({
  /** How many trials must finish before the model takes over from quasi-random. 10 by default. */
  startupTrials: knownAs(z.int().min(0), 'n_startup_trials', 'n_initial_points').default(10),
});

export type ModelOptions = z.input<typeof modelOptions>;

/** Chooses the next point of a subspace. Its first coordinates are the subspace's `given`. */
type ChoosePoint = (subspace: Subspace, context: SamplerContext, random: Random) => Point;

/** A conditional parameter is drawn by chance until this many finished trials have had it. */
const LEAST_TRIALS = 3;

function keyOf(name: string, distribution: Distribution): string {
  return `${name}: ${describe(distribution)}`;
}

/** A trial asks for one parameter at a time. The rest of a chosen point waits for its turn. */
function suggestJointly(
  choosePoint: ChoosePoint,
  context: SamplerContext,
  random: Random,
): Suggest {
  const waiting = new Map<string, ParamValue>();

  return (name, distribution) => {
    const key = keyOf(name, distribution);
    if (!waiting.has(key)) {
      const subspace = subspaceAround(name, distribution, context);
      if (subspace.finished.length < LEAST_TRIALS) return fromUnit(distribution, random.uniform());
      const point = choosePoint(subspace, context, random);
      subspace.parameters.forEach((each, i) => {
        waiting.set(keyOf(each.name, each.distribution), fromUnit(each.distribution, point[i]));
      });
    }
    const value = waiting.get(key) as ParamValue;
    // To be asked again means that this value would repeat a point, and a new one is wanted.
    waiting.delete(key);
    return value;
  };
}

/** A sampler that is quasi-random until `startupTrials` have finished, and then asks its model. */
export function modelBased(
  choosePoint: ChoosePoint,
  { seed, startupTrials }: z.output<typeof modelOptions>,
): Sampler {
  const startup = quasiRandom({ seed });

  return {
    begin(context) {
      const { trial, others } = context;
      if (others.filter(isFinished).length < startupTrials) return startup.begin(context);
      const random = createSearchRandom(seed, trial.number, Object.keys(trial.params).length);
      return suggestJointly(choosePoint, context, random);
    },
  };
}
