import type { Batches, BatchEvent } from '../../src/protocol/events.js';
import { lower, type FilterColumn, type FilterRules } from '../table/filter.js';
import { centralitiesOf } from './centrality.js';
import { labelOf, symbolOf } from './observable-names.js';

export interface BatchRow extends BatchEvent {
  readonly run: string;
  /** Among all the events of its run, in percent. */
  readonly centrality: number;
}

/** Its key is its name in the table, in filters and in the URL. */
export interface BatchColumn extends FilterColumn<BatchRow> {
  /** On an axis, with its unit. */
  readonly label: string;
}

/** What a study of flow looks at first. */
const LEADING = [
  'event',
  'run',
  'problem',
  'geometry',
  'nf',
  'centrality',
  'v2',
  'v3',
  'first.eccentricity2',
  'first.eccentricity3',
  'first.energy',
];

export function rowsOf({ runs, names }: Batches): BatchRow[] {
  const energy = names.indexOf('energy');
  return runs.flatMap(({ run, events }) => {
    const centralities = centralitiesOf(events.map(({ first }) => first?.[energy] ?? NaN));
    return events.map((event, at) => ({ ...event, run, centrality: centralities[at] }));
  });
}

function text(key: string, rows: readonly BatchRow[], cellOf: BatchColumn['cellOf']): BatchColumn {
  const texts = new Set(rows.flatMap((row) => cellOf(row) ?? []).map(String));
  return { key, label: key, texts: [...texts], cellOf };
}

function numeric(key: string, label: string, read: BatchColumn['cellOf']): BatchColumn {
  return { key, label, cellOf: (row) => (Number.isNaN(read(row)) ? undefined : read(row)) };
}

/** A field that has the name of another column goes by `header.NAME`. */
function headerColumns(rows: readonly BatchRow[], own: readonly BatchColumn[]): BatchColumn[] {
  const names = [...new Set(rows.flatMap(({ header }) => Object.keys(header ?? {})))];
  return names.map((name) => {
    const key = own.some(({ key }) => key === name) ? `header.${name}` : name;
    const cellOf: BatchColumn['cellOf'] = ({ header }) =>
      header && Object.hasOwn(header, name) ? header[name] : undefined;
    const isNumeric = rows.some((row) => typeof cellOf(row) === 'number');
    return isNumeric ? { key, label: key, cellOf } : text(key, rows, cellOf);
  });
}

export function columnsOf({ runs, names }: Batches, rows: readonly BatchRow[]): BatchColumn[] {
  const geometries = [...new Set(rows.flatMap(({ geometry }) => geometry ?? []))];
  const problem = ({ error, now }: BatchRow): string | undefined =>
    error ?? (now ? undefined : 'It has nothing at this time.');
  const own = [
    text('event', rows, ({ event }) => event),
    ...(runs.length > 1 ? [text('run', rows, ({ run }) => run)] : []),
    ...(rows.some(problem) ? [text('problem', rows, problem)] : []),
    ...(geometries.length > 1 ? [text('geometry', rows, ({ geometry }) => geometry)] : []),
    ...(rows.some(({ nf }) => nf) ? [numeric('nf', 'N_{f}', ({ nf }) => nf)] : []),
    numeric('centrality', 'centrality (%)', ({ centrality }) => centrality),
    ...names.map((name, at) => numeric(name, labelOf(name, geometries), ({ now }) => now?.[at])),
    ...names.map((name, at) =>
      numeric(`first.${name}`, `first ${labelOf(name, geometries)}`, ({ first }) => first?.[at]),
    ),
    ...(rows.some(({ errors }) => errors) ? names : []).map((name, at) =>
      numeric(`error.${name}`, `error of ${symbolOf(name)}`, ({ errors }) => errors?.[at]),
    ),
  ];
  return [
    ...LEADING.flatMap((name) => own.filter(({ key }) => key === name)),
    ...headerColumns(rows, own),
    ...own.filter(({ key }) => !LEADING.includes(key)),
  ];
}

export function batchFilter(columns: readonly BatchColumn[]): FilterRules<BatchRow> {
  const worded = columns.filter(({ texts }) => texts);
  return {
    columns,
    remedy: 'Use a heading of the table, such as v2.',
    ordersTexts: true,
    hasWord: (row, word) =>
      worded.some(({ cellOf }) => lower(String(cellOf(row) ?? '')).includes(lower(word))),
  };
}
