import { naturalOrder } from '@ektlab/base/order';
import { ranked, TIMED, type TrialRow, type Trials } from '../../src/protocol/resources.js';
import { isDrawable } from '../chart/axis-scale.js';
import type { Axis } from '../chart/chart-spec.js';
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

type Outcome = 'number' | 'loss' | 'weights' | 'time' | 'epochs' | 'seconds';

function outcome(key: Outcome, label: string): TrialField {
  const logarithmic = ['loss', 'weights', 'time'].includes(key);
  return { key, label, isParameter: false, logarithmic, position: (trial) => trial[key] };
}

export const NUMBER = outcome('number', 'Trial');
export const LOSS = outcome('loss', 'Loss');
export const WEIGHTS = outcome('weights', 'Weights');
const SECONDS = outcome('seconds', 'Seconds');

export function timeField(timed: keyof typeof TIMED): TrialField {
  return outcome('time', `Seconds for ${TIMED[timed]}`);
}

function outcomesOf({ trials, own, byEvolution, timed }: Trials): TrialField[] {
  if (!own) {
    const first = byEvolution ? { ...LOSS, key: 'error', label: 'Evolution error' } : LOSS;
    const second = timed ? [timeField(timed)] : [];
    return [NUMBER, first, ...second, WEIGHTS, outcome('epochs', 'Epochs'), SECONDS];
  }
  const fixed = [
    NUMBER,
    { ...LOSS, key: 'value', label: 'Value', logarithmic: own.scale === 'log' },
    { ...outcome('epochs', 'Steps'), key: 'steps' },
    SECONDS,
  ];
  const names = new Set(trials.flatMap(({ metrics = {} }) => Object.keys(metrics)));
  return [
    ...fixed,
    ...[...names].map((name) => ({
      ...metric(name, trials),
      key: fixed.some(({ key }) => key === name) ? `metrics.${name}` : name,
    })),
  ];
}

/** A field of whatever values the trials have. Unless all are numbers, they are categories. */
function valuesOf(
  trials: readonly TrialRow[],
  valueOf: (trial: TrialRow) => unknown,
): Pick<TrialField, 'categories' | 'position'> {
  const values = trials.map(valueOf).filter((value) => value !== undefined);
  const categories = values.every((value) => typeof value === 'number')
    ? undefined
    : [...new Set(values.map(formatValue))].sort(naturalOrder);
  const places = new Map(categories?.map((category, place) => [category, place]));
  return {
    categories,
    position(trial) {
      const value = valueOf(trial);
      if (value === undefined) return undefined;
      return categories ? places.get(formatValue(value)) : Number(value);
    },
  };
}

function entryOf(entries: Readonly<Record<string, unknown>> = {}, name: string): unknown {
  return Object.hasOwn(entries, name) ? entries[name] : undefined;
}

export function metric(name: string, trials: readonly TrialRow[]): TrialField {
  const values = valuesOf(trials, (trial) =>
    name === 'seconds' || name === 'epochs' ? trial[name] : entryOf(trial.metrics, name),
  );
  return { key: name, label: name, isParameter: false, logarithmic: false, ...values };
}

/** The first objective, among the fields that `fieldsOf` gives. */
export function objectiveField(fields: readonly TrialField[]): TrialField {
  return fields[1];
}

export function fieldsOf(study: Trials): TrialField[] {
  const names = new Set(study.trials.flatMap(({ params }) => Object.keys(params)));
  const outcomes = outcomesOf(study);
  const parameters = [...names].sort(naturalOrder).map((name) => ({
    key: outcomes.some(({ key }) => key === name) ? `params.${name}` : name,
    label: name,
    isParameter: true,
    logarithmic: study.logarithmic.includes(name),
    ...valuesOf(study.trials, ({ params }) => entryOf(params, name)),
  }));
  return [...outcomes, ...parameters];
}

/** Its number, or the name of its category. */
export function fieldValue(field: TrialField, trial: TrialRow): number | string | undefined {
  const position = field.position(trial);
  return position === undefined ? undefined : (field.categories?.[position] ?? position);
}

export function fieldText(field: TrialField, trial: TrialRow): string {
  return formatValue(fieldValue(field, trial));
}

/** The first line of its error, which sums up the rest. */
export function errorHeadline({ error }: TrialRow): string | undefined {
  return error?.split('\n')[0];
}

/** One that was stopped early counts only while none is complete. */
export function bestTrial(trials: readonly TrialRow[]): TrialRow | undefined {
  const order = ranked(trials);
  return order.find(({ state }) => state === 'complete') ?? order[0];
}

/** The trials' values of a field, and an axis that holds them all: a zero makes it linear. */
export function fieldAxis(
  field: TrialField,
  trials: readonly TrialRow[],
): { axis: Axis; values: number[] } {
  const values = trials.flatMap((trial) => field.position(trial) ?? []);
  const log = field.logarithmic && values.every((value) => isDrawable(value, { scale: 'log' }));
  const { label, categories } = field;
  const integer = values.every(Number.isInteger);
  return { axis: { label, scale: log ? 'log' : 'linear', categories, integer }, values };
}
