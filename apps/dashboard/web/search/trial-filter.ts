import type { TrialRow } from '../../src/protocol/resources.js';
import { stateLabel } from '../design/states.js';
import type { Sorting } from '../table/table.js';
import { termsOf, type Term } from './filter-terms.js';
import { fieldText, type TrialField } from './trial-fields.js';

type Test = (trial: TrialRow) => boolean;

/** For some fields' keys, the least and the greatest position to let through. */
export type Brushes = ReadonlyMap<string, readonly [number, number]>;

const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** A state goes by its stored name, and by each word of its label. */
function namesOf({ state }: TrialRow): string[] {
  return [state, ...stateLabel(state).split(' ')];
}

const lower = (text: string): string => text.toLowerCase().replaceAll('−', '-');

function wordTest(word: string, fields: readonly TrialField[]): Test {
  const worded = fields.filter(({ categories }) => categories);
  return (trial) =>
    [...namesOf(trial), trial.error ?? '', ...worded.map((field) => fieldText(field, trial))].some(
      (text) => lower(text).includes(lower(word)),
    ) || String(trial.number) === word;
}

/** The items of that name. Case and spaces count only where some item has the very same. */
function named<T>(items: readonly T[], nameOf: (item: T) => string, name: string): T[] {
  const loose = (text: string): string => lower(text).replaceAll(' ', '');
  const same = items.filter((item) => nameOf(item) === name);
  return same.length ? same : items.filter((item) => loose(nameOf(item)) === loose(name));
}

/** A term's test, or the reason that it has none. */
function testOf({ name, sign, value }: Term, fields: readonly TrialField[]): Test | string {
  if (!sign) return wordTest(value, fields);
  const isEquality = sign === '=' || sign === '!=';
  const [field] = [
    ...named(fields, ({ key }) => key, name),
    ...named(fields, ({ label }) => label, name),
  ];
  if (lower(name) === 'state' && isEquality && field?.key !== name) {
    return (trial) =>
      [...namesOf(trial), stateLabel(trial.state)].includes(lower(value)) === (sign === '=');
  }
  if (!field)
    return `There is no column “${name}”. Choose from ${fields.map(({ key }) => key).join(', ')}.`;
  const { categories } = field;
  const where =
    (holds: (position: number) => boolean): Test =>
    (trial) => {
      const position = field.position(trial);
      return position !== undefined && holds(position);
    };
  if (categories && isEquality) {
    const wanted = named([...categories.keys()], (place) => categories[place], value);
    return where((place) => wanted.includes(place) === (sign === '='));
  }
  // A program may report a number in some trials, and text such as "n/a" in others.
  const numbers = categories?.map((category) => Number(lower(category) || NaN));
  if (numbers?.every(Number.isNaN)) return `${field.key} is not a number. Compare it with = or !=.`;
  const bound = Number(lower(value) || NaN);
  if (Number.isNaN(bound))
    return `“${name}${sign}${value}” needs a number after ${sign}, such as 0.01.`;
  return where((position) => COMPARISONS[sign](numbers?.[position] ?? position, bound));
}

/** Reads words and comparisons such as `loss<0.01`, which must all hold. Faulty ones are left out. */
export function parseFilter(
  text: string,
  fields: readonly TrialField[],
): { test: Test; problems: string[] } {
  const columns = [
    ...fields.flatMap(({ key, label, categories = [] }) =>
      [key, label].map((name) => ({ name, values: categories })),
    ),
    { name: 'state', values: [stateLabel('pruned')] },
  ];
  const parsed = termsOf(text, columns).map((term) => testOf(term, fields));
  const tests = parsed.filter((result) => typeof result !== 'string');
  return {
    test: (trial) => tests.every((test) => test(trial)),
    problems: parsed.filter((result) => typeof result === 'string'),
  };
}

export function isBrushed(
  trial: TrialRow,
  brushes: Brushes,
  fields: readonly TrialField[],
): boolean {
  return fields.every((field) => {
    const range = brushes.get(field.key);
    const position = range && field.position(trial);
    return !range || (position !== undefined && position >= range[0] && position <= range[1]);
  });
}

/** In words, for a saved file. */
export function describeBrushes(brushes: Brushes, fields: readonly TrialField[]): string {
  const parts = fields.flatMap(({ key, categories }) => {
    const [low, high] = brushes.get(key) ?? [];
    if (low === undefined || high === undefined) return [];
    const within = categories?.filter((_, place) => place >= low && place <= high);
    return `${key} ${within?.join(' or ') ?? `from ${low} to ${high}`}`;
  });
  return parts.join(', ');
}

export function encodeBrushes(brushes: Brushes): string {
  return [...brushes]
    .map(([key, range]) => [encodeURIComponent(key), ...range].join(':'))
    .join(',');
}

export function decodeBrushes(text: string, fields: readonly TrialField[]): Brushes {
  const parts = text.split(',').map((part) => part.split(':'));
  return new Map(
    fields.flatMap(({ key }) => {
      const [, low, high] =
        parts.find(([name]) => name === encodeURIComponent(key))?.map(Number) ?? [];
      return low <= high ? [[key, [low, high]] as const] : [];
    }),
  );
}

/** Trials without a value come last in either direction. */
export function sortTrials(
  trials: readonly TrialRow[],
  sorting: Sorting,
  fields: readonly TrialField[],
): TrialRow[] {
  const sign = sorting.descending ? -1 : 1;
  if (sorting.key === 'state')
    return trials.toSorted((a, b) => sign * a.state.localeCompare(b.state));
  const { position } = fields.find(({ key }) => key === sorting.key) ?? fields[0];
  return trials
    .map((trial) => ({ trial, place: sign * (position(trial) ?? sign * Infinity) }))
    .sort((a, b) => a.place - b.place || 0)
    .map(({ trial }) => trial);
}
