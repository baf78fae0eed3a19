// The finished trials are split into the good and the rest, and a density is fitted to each:
// good(x) and bad(x). The improvement to be expected at x grows with good(x) / bad(x).
import type { Random } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { snap } from '../distribution.js';
import { bestTrials } from '../ranking.js';
import { modelBased, modelOptions, type ModelOptions } from './model-based.js';
import { fitAxes, ParzenEstimator } from './parzen.js';
import type { Sampler, SamplerContext } from './sampler.js';
import { placeOf, pointOf, type Point, type Subspace } from './subspace.js';

/** This share of the finished trials counts as good, up to a limit. */
const GOOD_SHARE = 0.15;
const MOST_GOOD = 25;
/** A failure warns as much as this many poor results. */
const FAILURE_WEIGHT = 5;
/** A proposal is the best of this many draws. */
const CANDIDATES = 24;
/** The share of proposals that probe one parameter's whole range, to get out of a local minimum. */
const PROBE_SHARE = 0.2;
/** A probe is scored by good(x)^½ / bad(x), which tips it towards values that nobody has tried. */
const PROBE_EXPONENT = 0.5;

interface Model {
  good: ParzenEstimator;
  bad: ParzenEstimator;
  /** The point of the best trial. */
  best: Point;
}

/** Weights of mean 1 that fall with the rank. A Pareto front has no best, so there all are equal. */
function goodWeights(count: number, objectives: number): number[] {
  return Array.from({ length: count }, (_, rank) =>
    objectives > 1 ? 1 : 3 * (1 - (rank + 0.5) / count) ** 2,
  );
}

function fitModel(subspace: Subspace, { others, directions }: SamplerContext): Model {
  const { finished, parameters } = subspace;
  const count = Math.min(MOST_GOOD, Math.ceil(GOOD_SHARE * finished.length));
  const goodTrials = new Set(bestTrials(finished, directions, count));
  const goodPoints = [...goodTrials].map((trial) => pointOf(trial, subspace));
  const weights = goodWeights(count, directions.length);
  const [best] = goodPoints;

  // Running trials count as bad too, which keeps parallel workers apart.
  const badPoints: Point[] = [];
  const badWeights: number[] = [];
  for (const trial of others) {
    const point = placeOf(trial, subspace, best);
    if (!point || goodTrials.has(trial)) continue;
    badPoints.push(point);
    badWeights.push(trial.state === 'failed' ? FAILURE_WEIGHT : 1);
  }

  const distributions = parameters.map(({ distribution }) => distribution);
  const axes = fitAxes(distributions, goodPoints, weights, finished.length);
  return {
    good: new ParzenEstimator(axes, goodPoints, weights),
    bad: new ParzenEstimator(axes, badPoints, badWeights),
    best,
  };
}

/** The candidate with the highest good(x)^exponent / bad(x). */
function mostPromising(candidates: readonly Point[], { good, bad }: Model, exponent = 1): Point {
  // bad(x) is a sum over nearly all trials, which can stop once it is too large for x to lead.
  // It stops soonest if the likely leaders come first.
  const ranked = candidates
    .map((point) => ({ point, numerator: good.density(point) ** exponent }))
    .sort((a, b) => b.numerator - a.numerator);
  let leader = { point: ranked[0].point, ratio: 0 };
  for (const { point, numerator } of ranked) {
    const tooLarge = numerator / leader.ratio;
    const ratio = numerator / bad.density(point, tooLarge);
    if (ratio > leader.ratio) leader = { point, ratio };
  }
  return leader.point;
}

/** Copies of the best point in which one free parameter, the same in all, is drawn afresh. */
function drawProbes({ parameters, given }: Subspace, best: Point, random: Random): Point[] {
  const start = [...given, ...best.slice(given.length)];
  const probed = given.length + random.integer(0, parameters.length - given.length - 1);
  return Array.from({ length: CANDIDATES }, () =>
    start.with(probed, snap(parameters[probed].distribution, random.uniform())),
  );
}

function choosePoint(subspace: Subspace, context: SamplerContext, random: Random): Point {
  const model = fitModel(subspace, context);
  if (random.uniform() < PROBE_SHARE) {
    return mostPromising(drawProbes(subspace, model.best, random), model, PROBE_EXPONENT);
  }
  const draws = Array.from({ length: CANDIDATES }, () => model.good.sample(subspace.given, random));
  return mostPromising(draws, model);
}

/**
 * The multivariate tree-structured Parzen estimator: of some draws from the density of the best
 * trials, it takes the one where that density is highest against the density of the rest.
 */
export function tpe(options: ModelOptions = {}): Sampler {
  return modelBased(choosePoint, parseOptions('tpe', modelOptions, options));
}
