import { createSearchRandom, InputError, shuffled } from '@ektlab/base';
import { knownAs, parseOptions } from '@ektlab/base/parse';
import { deviation, sum } from 'd3-array';
import { z } from 'zod';
import { directionSchema, hasResult, trialsSchema, type FrozenTrial } from './frozen-trial.js';
import { rankStopped } from './ranking.js';
import { growTree, type Sample } from './regression-tree.js';

const importanceArguments = z.object({ trials: trialsSchema() });

const importanceOptions = z.strictObject({
  /** Of the objective; 'minimize' by default. */
  direction: directionSchema.default('minimize'),
  /** Which objective, counted from 0. */
  objective: knownAs(z.int().min(0), 'target').default(0),
});

const TREES = 48;
const LEAST_TRIALS = 4;
/** The feature of a trial that lacks a parameter: below every value. */
const ABSENT = -Infinity;

type Ranked = { trial: FrozenTrial; rank: number };

/** Ranks, not values, so that one diverged trial does not decide the answer. Ties share a rank. */
function rankTrials(
  trials: readonly FrozenTrial[],
  { direction, objective }: z.output<typeof importanceOptions>,
): Ranked[] {
  if (trials.some((trial) => hasResult(trial) && trial.values[objective] === undefined)) {
    throw new InputError(`The trials have no objective ${objective}. Count them from 0.`);
  }
  const sign = direction === 'minimize' ? 1 : -1;
  const complete = trials
    .filter(hasResult)
    .sort((a, b) => sign * (a.values[objective] - b.values[objective]));
  const lastPlace = new Map(complete.map(({ values }, place) => [values[objective], place]));
  const stopped = objective === 0 ? rankStopped(trials, direction) : [];
  return [
    ...complete.map((trial) => ({ trial, rank: lastPlace.get(trial.values[objective]) ?? 0 })),
    ...stopped.map((trial, place) => ({ trial, rank: complete.length + place })),
  ];
}

/** A number for each trial's value of `name`. */
function featureOf(ranked: readonly Ranked[], name: string): number[] {
  const values = ranked.map(({ trial }) => trial.params[name]);
  const isNumeric = values.every((value) => value === undefined || typeof value === 'number');
  // Numbered in order of name, since an order by rank would leak the answer into the feature.
  const categories = [...new Set(values)].sort();
  return values.map((value) => {
    if (value === undefined) return ABSENT;
    return isNumeric ? (value as number) : categories.indexOf(value);
  });
}

/**
 * [sample][feature]: how much the trees' error on unseen samples grows when that feature is shuffled.
 * Each term is booked twice: to the unseen sample, and to the one that gave it its value.
 */
function errorGrowth(samples: readonly Sample[], featureCount: number): number[][] {
  const random = createSearchRandom('importance');
  const rows = samples.map((sample) => ({
    ...sample,
    growth: new Array<number>(featureCount).fill(0),
  }));
  for (let tree = 0; tree < TREES; tree++) {
    const order = shuffled(rows, random);
    const unseen = order.splice(0, Math.ceil(samples.length / 3));
    const predict = growTree(order, random);
    for (const { features, target, growth } of unseen) {
      const error = (predict(features) - target) ** 2;
      const donor = rows[random.integer(0, rows.length - 1)];
      for (let i = 0; i < featureCount; i++) {
        const term = (predict(features.with(i, donor.features[i])) - target) ** 2 - error;
        growth[i] += term;
        donor.growth[i] += term;
      }
    }
  }
  return rows.map(({ growth }) => growth);
}

/**
 * Each parameter's share in deciding how trials rank, largest first: the permutation importance
 * of a random forest. The shares add up to 1, and `error` is the standard error that the scatter
 * among the trials gives each. The list is empty if the trials show nothing.
 */
export function parameterImportance(
  trials: readonly FrozenTrial[],
  options: z.input<typeof importanceOptions> = {},
): { name: string; importance: number; error: number }[] {
  parseOptions('parameterImportance', importanceArguments, { trials });
  const ranked = rankTrials(
    trials,
    parseOptions('parameterImportance', importanceOptions, options),
  );
  if (ranked.length < LEAST_TRIALS) return [];
  const names = [...new Set(ranked.flatMap(({ trial }) => Object.keys(trial.params)))];
  const columns = names.map((name) => featureOf(ranked, name));
  const samples = ranked.map(({ rank }, row) => ({
    features: columns.map((column) => column[row]),
    target: rank,
  }));
  const rows = errorGrowth(samples, names.length);
  const growth = names.map((_, i) => Math.max(0, sum(rows, (row) => row[i]) / 2));
  const total = sum(growth);
  if (total === 0) return [];
  return names
    .map((name, i) => {
      const importance = growth[i] / total;
      // A ratio of two sums, to first order in each trial's terms.
      const scatter = deviation(rows, (row) => row[i] - importance * sum(row)) ?? 0;
      const error = (scatter * Math.sqrt(rows.length - 1)) / total;
      return { name, importance, error };
    })
    .sort((a, b) => b.importance - a.importance);
}
