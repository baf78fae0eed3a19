import { InputError, rounded } from '@ektlab/base';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import { frontOf } from '@ektlab/workspace';
import { min } from 'd3-array';
import type { Experiment } from '../../schema/experiment.js';

/** Complete trials by their first objective, then those stopped early: the longest-lived first, as the likeliest. */
function bestFirst(trials: readonly TrialRecord[]): TrialRecord[] {
  const epochs = ({ attributes }: TrialRecord): number => Number(attributes.epochs);
  const loss = ({ values }: TrialRecord): number => values?.[0] ?? Infinity;
  return trials
    .filter(({ values }) => values)
    .sort((a, b) => epochs(b) - epochs(a) || loss(a) - loss(b));
}

/** A limit holds for each network, where its search has measured that figure. */
function within(
  search: StudyRecord,
  trials: readonly TrialRecord[],
  [figure, limit]: [string, number],
): TrialRecord[] {
  const kept = trials.filter(({ attributes }) => !(Number(attributes[figure]) > limit));
  if (kept.length > 0) return kept;
  const least = min(trials, ({ attributes }) => Number(attributes[figure])) ?? Infinity;
  throw new InputError(
    `ensemble.atMost.${figure} is ${limit}, and the least of the ${search.name} kernel's trials is ` +
      `${rounded(least, 7)}. Raise it, or search among smaller networks.`,
  );
}

/** The trials that may become members, in the order in which they do. */
export function pickTrials(
  search: StudyRecord,
  trials: readonly TrialRecord[],
  { pick, atMost = {} }: Experiment['ensemble'],
): TrialRecord[] {
  const allowed = Object.entries(atMost).reduce(
    (left, limit) => within(search, left, limit),
    bestFirst(trials),
  );
  // Trials that were stopped early are on no front, but may be all that a limit leaves.
  const front = new Set(pick === 'pareto' ? frontOf(search, allowed) : []);
  return front.size > 0 ? allowed.filter(({ number }) => front.has(number)) : allowed;
}
