import type { TrialRow, Trials } from '../../src/protocol/resources.js';
import { formatValue } from '../design/format.js';

/** A column of trials: a parameter, or an outcome. */
export interface TrialField {
  /** Its name in the URL and in filters. */
  readonly key: string;
  readonly label: string;
  readonly isParameter: boolean;
  readonly logarithmic: boolean;
  /** For a field that is not a number, its values in order. */
  readonly categories?: readonly string[];
  /** Its number, or the place of its category. Undefined if the trial has none. */
  position(trial: TrialRow): number | undefined;
}

function outcome(
  key: 'number' | 'loss' | 'weights' | 'epochs' | 'seconds',
  label: string,
): TrialField {
  const logarithmic = key === 'loss' || key === 'weights';
  return { key, label, isParameter: false, logarithmic, position: (trial) => trial[key] };
}

export const NUMBER = outcome('number', 'Trial');
export const LOSS = outcome('loss', 'Loss');
export const WEIGHTS = outcome('weights', 'Weights');
const OUTCOMES = [
  NUMBER,
  LOSS,
  WEIGHTS,
  outcome('epochs', 'Epochs'),
  outcome('seconds', 'Seconds'),
];

function naturalOrder(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}

function parameter(name: string, { trials, logarithmic }: Trials): TrialField {
  const values = trials.flatMap(({ params }) =>
    Object.hasOwn(params, name) ? [params[name]] : [],
  );
  const categories = values.every((value) => typeof value === 'number')
    ? undefined
    : [...new Set(values.map(formatValue))].sort(naturalOrder);
  return {
    key: OUTCOMES.some(({ key }) => key === name) ? `params.${name}` : name,
    label: name,
    isParameter: true,
    logarithmic: logarithmic.includes(name),
    categories,
    position({ params }) {
      if (!Object.hasOwn(params, name)) return undefined;
      return categories ? categories.indexOf(formatValue(params[name])) : Number(params[name]);
    },
  };
}

export function fieldsOf(study: Trials): TrialField[] {
  const names = new Set(study.trials.flatMap(({ params }) => Object.keys(params)));
  return [...OUTCOMES, ...[...names].sort(naturalOrder).map((name) => parameter(name, study))];
}

export function fieldText(field: TrialField, trial: TrialRow): string {
  const position = field.position(trial);
  return (
    (position === undefined ? undefined : field.categories?.[position]) ?? formatValue(position)
  );
}

/** Trials with a loss, best first. */
export function ranked(trials: readonly TrialRow[]): TrialRow[] {
  return trials
    .filter(({ loss }) => loss !== undefined)
    .sort((a, b) => Number(a.loss) - Number(b.loss));
}

/** One that was stopped early counts only while none is complete. */
export function bestTrial(trials: readonly TrialRow[]): TrialRow | undefined {
  const order = ranked(trials);
  return order.find(({ state }) => state === 'complete') ?? order[0];
}
