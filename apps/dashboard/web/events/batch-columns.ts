import type { BatchEvent, Batches } from '../../src/protocol/events.js';
import { centralitiesOf } from './centrality.js';
import { labelOf, symbolOf } from './observable-names.js';

export interface BatchRow extends BatchEvent {
  readonly run: string;
  /** Among all the events of its run, in percent. */
  readonly centrality: number;
}

export interface BatchColumn {
  /** Its name in the table, in filters and in the URL. */
  readonly key: string;
  /** On an axis, with its unit. */
  readonly label: string;
  readonly isNumeric: boolean;
  cellOf(row: BatchRow): number | string | undefined;
}

/** What a study of flow looks at first. */
const LEADING = [
  'event',
  'run',
  'problem',
  'geometry',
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

function text(key: string, cellOf: BatchColumn['cellOf']): BatchColumn {
  return { key, label: key, isNumeric: false, cellOf };
}

function numeric(
  key: string,
  label: string,
  read: (row: BatchRow) => number | undefined,
): BatchColumn {
  return {
    key,
    label,
    isNumeric: true,
    cellOf: (row) => (Number.isNaN(read(row)) ? undefined : read(row)),
  };
}

/** A field that has the name of another column goes by `header.NAME`. */
function headerColumns(rows: readonly BatchRow[], taken: readonly string[]): BatchColumn[] {
  const names = [...new Set(rows.flatMap(({ header }) => Object.keys(header ?? {})))];
  return names.map((name) => {
    const key = taken.includes(name) ? `header.${name}` : name;
    const cellOf: BatchColumn['cellOf'] = ({ header }) =>
      header && Object.hasOwn(header, name) ? header[name] : undefined;
    return {
      key,
      label: key,
      cellOf,
      isNumeric: rows.some((row) => typeof cellOf(row) === 'number'),
    };
  });
}

export function columnsOf({ runs, names }: Batches, rows: readonly BatchRow[]): BatchColumn[] {
  const geometries = [...new Set(rows.flatMap(({ geometry }) => geometry ?? []))];
  const problem = ({ error, now }: BatchRow): string | undefined =>
    error ?? (now ? undefined : 'It has nothing at this time.');
  const own = [
    text('event', ({ event }) => event),
    ...(runs.length > 1 ? [text('run', ({ run }) => run)] : []),
    ...(rows.some(problem) ? [text('problem', problem)] : []),
    ...(geometries.length > 1 ? [text('geometry', ({ geometry }) => geometry)] : []),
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
    ...headerColumns(
      rows,
      own.map(({ key }) => key),
    ),
    ...own.filter(({ key }) => !LEADING.includes(key)),
  ];
}
