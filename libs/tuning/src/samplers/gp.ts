import type { Random } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { sort } from 'd3-array';
import { countOf, snap } from '../distribution.js';
import { logExpectedImprovement } from './expected-improvement.js';
import { GaussianProcess } from './gaussian-process.js';
import { fitProcess } from './gp-fit.js';
import { observationsOf } from './gp-observations.js';
import { modelBased, modelOptions, type ModelOptions } from './model-based.js';
import type { Sampler, SamplerContext } from './sampler.js';
import { placeOf, pointOf, type Point, type Subspace } from './subspace.js';

/** The search for the most promising point climbs from the best few of many draws. */
const DRAWS = 256;
const CLIMBS = 3;
const CLIMB_STEPS = 150;
/** A climb's strides are spread evenly in their logarithm between these parts of the range. */
const STRIDES = { shortest: 0.002, longest: 0.4 };
/** Coordinates this close differ only by rounding. */
const SAME_POINT = 1e-12;

type Score = (point: Point) => number;

function drawPoint({ parameters, given }: Subspace, random: Random): Point {
  return parameters.map(({ distribution }, i) => given[i] ?? snap(distribution, random.uniform()));
}

/** A point near `from`, which differs in one free parameter or a few. */
function neighbourOf(from: Point, { parameters, given }: Subspace, random: Random): Point {
  const stride = STRIDES.longest * (STRIDES.shortest / STRIDES.longest) ** random.uniform();
  const surelyMoved = random.integer(given.length, parameters.length - 1);
  const chance = 1 / (parameters.length - given.length);
  return parameters.map(({ distribution }, i) => {
    if (i < given.length || (i !== surelyMoved && random.uniform() > chance)) return from[i];
    if (distribution.type === 'categorical') return snap(distribution, random.uniform());
    const gap = 1 / countOf(distribution);
    const unit = Math.min(1, Math.max(0, from[i] + Math.max(stride, gap) * random.normal()));
    return gap > 0 ? snap(distribution, unit) : unit;
  });
}

/** Random steps, of which those uphill are kept. That needs no gradient, which choices lack. */
function climb(start: Point, score: Score, subspace: Subspace, random: Random): Point {
  let top = { point: start, height: score(start) };
  for (let step = 0; step < CLIMB_STEPS; step++) {
    const point = neighbourOf(top.point, subspace, random);
    const height = score(point);
    if (height > top.height) top = { point, height };
  }
  return top.point;
}

function choosePoint(subspace: Subspace, context: SamplerContext, random: Random): Point {
  const { points, losses } = observationsOf(subspace, context, random);
  const areCategories = subspace.parameters.map(
    ({ distribution }) => distribution.type === 'categorical',
  );
  const { kernel, targets } = fitProcess(points, losses, areCategories);
  const [bestPoint, bestTarget] = [points[0], targets[0]];
  let model = new GaussianProcess(kernel, points, targets);

  // A running trial is taken to end as predicted, and no better than the best. Then little is left
  // to gain beside it, which keeps parallel workers apart.
  const pending = context.others
    .filter(({ state }) => state === 'running')
    .map((trial) => placeOf(trial, subspace, bestPoint))
    .filter((point) => point !== undefined);
  if (pending.length > 0) {
    const guesses = pending.map((point) => Math.max(bestTarget, model.predict(point).mean));
    model = new GaussianProcess(kernel, [...points, ...pending], [...targets, ...guesses]);
  }

  // A climb can end exactly on a corner, so even a continuous space has points that could repeat.
  const tried = context.others.map((trial) => pointOf(trial, subspace));
  const isTried = (point: Point): boolean =>
    tried.some((other) => other.every((x, i) => Math.abs(x - point[i]) < SAME_POINT));
  const score: Score = (point) =>
    isTried(point) ? -Number.MAX_VALUE : logExpectedImprovement(model.predict(point), bestTarget);
  const draws = Array.from({ length: DRAWS }, () => drawPoint(subspace, random));
  const besideBest = [...subspace.given, ...bestPoint.slice(subspace.given.length)];
  const starts = [besideBest, ...sort(draws, (point) => -score(point)).slice(0, CLIMBS)];
  const summits = starts.map((start) => climb(start, score, subspace, random));
  return sort(summits, (point) => -score(point))[0];
}

/**
 * Bayesian optimisation, for small budgets of costly trials: it fits a Gaussian process to the
 * trials so far, and takes the point where that expects the greatest improvement.
 */
export function gp(options: ModelOptions = {}): Sampler {
  return modelBased(choosePoint, parseOptions('gp', modelOptions, options));
}
