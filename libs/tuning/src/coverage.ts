// Which points of a discrete space have been tried. Nobody declares the space, so its branches
// are read off the trials: those that agree on some parameters show which one is asked for next.
import { groups } from 'd3-array';
import {
  contains,
  countOf,
  indexOf,
  valueAt,
  type Distribution,
  type ParamValue,
} from './distribution.js';
import type { FrozenTrial, Params } from './frozen-trial.js';

/** The values that a sampler can give for a distribution. */
export type Reach = (distribution: Distribution) => Distribution;

function coveredValues(
  trials: readonly FrozenTrial[],
  name: string,
  distribution: Distribution,
  fixed: readonly string[],
  reach: Reach,
): Set<ParamValue> {
  const within = trials.filter(({ params }) => contains(distribution, params[name]));
  const branches = groups(within, ({ params }) => params[name]);
  const covered = branches.filter(([, branch]) => isCovered(branch, reach, [...fixed, name]));
  return new Set(covered.map(([value]) => value));
}

/** Whether `trials`, which agree on the parameters `fixed`, hold every point that does so. */
export function isCovered(
  trials: readonly FrozenTrial[],
  reach: Reach,
  fixed: readonly string[] = [],
): boolean {
  const isFree = (name: string): boolean => !fixed.includes(name);
  const longer = trials.find(({ params }) => Object.keys(params).some(isFree));
  if (!longer) return trials.length > 0;
  const name = Object.keys(longer.params).filter(isFree)[0];
  const distribution = reach(longer.distributions[name]);
  const count = countOf(distribution);
  if (count > trials.length) return false;
  return coveredValues(trials, name, distribution, fixed, reach).size === count;
}

/** The values of `name` that, after `params`, lead only to points tried already. */
export function spentValues(
  trials: readonly FrozenTrial[],
  params: Params,
  name: string,
  distribution: Distribution,
  reach: Reach,
): Set<ParamValue> {
  if (countOf(distribution) === Infinity) return new Set();
  const fixed = Object.keys(params);
  const alike = trials.filter((trial) => fixed.every((key) => trial.params[key] === params[key]));
  return coveredValues(alike, name, distribution, fixed, reach);
}

/** The value nearest to `value` that is not spent, or `value` if all are. */
export function nearestUnspent(
  distribution: Distribution,
  value: ParamValue,
  spent: ReadonlySet<ParamValue>,
): ParamValue {
  const [start, count] = [indexOf(distribution, value), countOf(distribution)];
  for (let distance = 1; distance <= spent.size; distance++) {
    for (const index of [start + distance, start - distance]) {
      if (index < 0 || index >= count) continue;
      if (!spent.has(valueAt(distribution, index))) return valueAt(distribution, index);
    }
  }
  return value;
}
