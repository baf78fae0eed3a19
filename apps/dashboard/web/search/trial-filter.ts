import type { TrialRow } from '../../src/protocol/resources.js';
import type { Domain } from '../chart/chart-spec.js';
import { stateLabel } from '../design/format.js';
import { lower, type FilterColumn, type FilterRules } from '../table/filter.js';
import { fieldText, fieldValue, type TrialField } from './trial-fields.js';

/** For some fields' keys, the least and the greatest position to let through. */
export type Brushes = ReadonlyMap<string, Domain>;

/** A state goes by its stored name, and by each word of its label. */
function namesOf({ state }: TrialRow): string[] {
  return [state, ...stateLabel(state).split(' ')];
}

const STATE: FilterColumn<TrialRow> = {
  key: 'state',
  texts: [stateLabel('pruned')],
  cellOf: ({ state }) => state,
  equals: (trial, value) => [...namesOf(trial), stateLabel(trial.state)].includes(lower(value)),
};

export function trialFilter(fields: readonly TrialField[]): FilterRules<TrialRow> {
  const worded = fields.filter(({ categories }) => categories);
  const columns = fields.map((field) => ({
    key: field.key,
    alias: field.label,
    texts: field.categories,
    cellOf: (trial: TrialRow) => fieldValue(field, trial),
  }));
  return {
    columns: [...columns, STATE],
    remedy: `Choose from ${fields.map(({ key }) => key).join(', ')}.`,
    hasWord: (trial, word) =>
      [
        ...namesOf(trial),
        trial.error ?? '',
        ...worded.map((field) => fieldText(field, trial)),
      ].some((text) => lower(text).includes(lower(word))) || String(trial.number) === word,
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
