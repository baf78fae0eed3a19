import {
  contains,
  describe,
  fromUnit,
  toUnit,
  type Distribution,
  type ParamValue,
} from '../distribution.js';
import type { FrozenTrial } from '../frozen-trial.js';
import { assertWhole } from '../input-error.js';
import { createRandom, type Random } from '../random.js';
import { bestTrials } from '../ranking.js';
import { fitAxes, K, ParzenEstimator, type Point } from './parzen.js';
import { quasiRandom } from './quasi-random.js';
import type { Sampler, SamplerContext, SeedOptions } from './sampler.js';

export interface TpeOptions extends SeedOptions {
  /** How many trials must finish before the model takes over from quasi-random. 10 by default. */
  startupTrials?: number;
}

type Parameter = readonly [name: string, distribution: Distribution];

/** A conditional parameter is modelled once this many finished trials have had it. */
const LEAST_TRIALS = 3;

function isInformative({ state }: FrozenTrial): boolean {
  return state === 'complete' || state === 'pruned';
}

function has(trial: FrozenTrial, [name, distribution]: Parameter): boolean {
  return contains(distribution, trial.params[name]);
}

/**
 * Proposes `wanted` together with every parameter that has always come with it, given those that
 * the trial has already. So each branch of a conditional space has a joint model of its own.
 */
function propose(
  { trial, others, directions }: SamplerContext,
  wanted: Parameter,
  random: Random,
): [Parameter, ParamValue][] {
  const finished = others.filter((other) => isInformative(other) && has(other, wanted));
  if (finished.length < LEAST_TRIALS) return [[wanted, fromUnit(wanted[1], random())]];

  const isShared = (parameter: Parameter): boolean => finished.every((x) => has(x, parameter));
  const given = Object.entries(trial.distributions).filter(isShared);
  const companions = Object.entries(finished[finished.length - 1].distributions)
    .filter(([name]) => name !== wanted[0] && !(name in trial.params))
    .filter(isShared);
  const parameters = [...given, wanted, ...companions];
  const pointOf = ({ params }: FrozenTrial, among = parameters): Point =>
    among.map(([name, distribution]) => toUnit(distribution, params[name]));

  const count = Math.min(K.cap, Math.ceil(K.gamma * finished.length));
  const best = new Set(bestTrials(finished, directions, count));
  // Failed and running trials count as bad, which keeps parallel workers apart.
  const rest = others.filter((x) => !best.has(x) && parameters.every((each) => has(x, each)));
  const good = [...best].map((x) => pointOf(x));
  const bad = rest.map((x) => pointOf(x));

  const weights = good.map((_, rank) =>
    directions.length > 1 ? 1 : (K.power + 1) * (1 - (rank + 0.5) / count) ** K.power,
  );
  const distributions = parameters.map(([, distribution]) => distribution);
  const axes = fitAxes(distributions, good, weights, finished.length);
  const goodModel = new ParzenEstimator(axes, good, weights);
  const badModel = new ParzenEstimator(
    axes.map((a) =>
      a.distribution.type === 'categorical' ? a : { ...a, bandwidth: a.bandwidth * K.bad },
    ),
    bad,
    bad.map(() => 1),
  );

  const start = pointOf(trial, given);
  const { point } = Array.from({ length: K.cand }, () => goodModel.sample(start, random))
    .map((point) => ({ point, score: goodModel.density(point) - badModel.density(point) }))
    .reduce((winner, next) => (next.score > winner.score ? next : winner));
  return parameters.map((parameter, i) => [parameter, fromUnit(parameter[1], point[i])]);
}

/**
 * The multivariate tree-structured Parzen estimator: of some draws from the density of the best
 * trials, it takes the one where that density is highest against the density of the rest.
 */
export function tpe({ seed = 0, startupTrials = 10 }: TpeOptions = {}): Sampler {
  assertWhole('startupTrials', startupTrials, 0);
  const startup = quasiRandom({ seed });
  const keyOf = ([name, distribution]: Parameter): string => `${name}: ${describe(distribution)}`;

  return {
    begin(context) {
      const { trial, others } = context;
      if (others.filter(isInformative).length < startupTrials) return startup.begin(context);
      const random = createRandom(seed, trial.number, Object.keys(trial.params).length);
      const proposed = new Map<string, ParamValue>();

      return (...wanted) => {
        const key = keyOf(wanted);
        if (!proposed.has(key)) {
          for (const [parameter, value] of propose(context, wanted, random)) {
            proposed.set(keyOf(parameter), value);
          }
        }
        const value = proposed.get(key) as ParamValue;
        // To be asked again means that this value was no good.
        proposed.delete(key);
        return value;
      };
    },
  };
}
