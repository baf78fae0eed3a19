import { InputError } from '@ektlab/base';
import { shownValue } from '@ektlab/base/parse';
import { curveOf } from './curve.js';
import type { FrozenTrial } from './frozen-trial.js';

type Values = number | readonly number[];

/** How a trial ended: with a value for each objective, stopped early, or in failure. */
export type Outcome =
  | Values
  /** Without `values`, a study with one objective takes the last report. */
  | { state: 'pruned'; values?: Values }
  | { state: 'failed'; error?: string };

type Ending = Pick<FrozenTrial, 'state' | 'values' | 'error'>;

function listOf(values: unknown, trial: FrozenTrial, objectives: number): number[] {
  const list = [values].flat();
  if (list.length === objectives && list.every((value) => typeof value === 'number')) return list;
  const wanted = objectives === 1 ? 'one number' : `a list of ${objectives} numbers`;
  throw new InputError(`Trial ${trial.number} gave ${JSON.stringify(values)}. Return ${wanted}.`);
}

/** What an outcome makes of a trial's record. */
export function endingOf(outcome: Outcome, trial: FrozenTrial, objectives: number): Ending {
  if (typeof outcome !== 'object' || outcome === null || !('state' in outcome)) {
    const values = listOf(outcome, trial, objectives);
    if (values.every(Number.isFinite)) return { state: 'complete', values };
    return { state: 'failed', values: null, error: `The objective was ${values.join(', ')}.` };
  }
  if (outcome.state === 'failed') {
    return { state: 'failed', values: null, ...(outcome.error && { error: outcome.error }) };
  }
  const state: string = outcome.state;
  if (state === 'complete') return endingOf(outcome.values ?? [], trial, objectives);
  if (String(state).toLowerCase() !== 'pruned') {
    throw new InputError(
      `Trial ${trial.number} gave the state ${shownValue(state)}. Return its value, { state: 'pruned' } or { state: 'failed' }.`,
    );
  }
  const values =
    outcome.values === undefined
      ? [trial.intermediate[curveOf(trial).lastStep()] ?? NaN]
      : listOf(outcome.values, trial, objectives);
  const isWhole = values.length === objectives && values.every(Number.isFinite);
  return { state: 'pruned', values: isWhole ? values : null };
}
