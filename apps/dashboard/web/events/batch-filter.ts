import { termsOf, type Term } from '../search/filter-terms.js';
import type { BatchColumn, BatchRow } from './batch-columns.js';

type Test = (row: BatchRow) => boolean;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

function compared(a: number | string, b: number | string): number {
  return typeof a === 'number' && typeof b === 'number' ? a - b : inOrder(String(a), String(b));
}

/** A term's test, or the reason that it has none. */
function testOf({ name, sign, value }: Term, columns: readonly BatchColumn[]): Test | string {
  if (!sign) {
    const worded = columns.filter(({ isNumeric }) => !isNumeric);
    return (row) =>
      worded.some(({ cellOf }) =>
        String(cellOf(row) ?? '')
          .toLowerCase()
          .includes(value.toLowerCase()),
      );
  }
  const column =
    columns.find(({ key }) => key === name) ??
    columns.find(({ key }) => key.toLowerCase() === name.toLowerCase());
  if (!column) return `There is no column “${name}”. Use a heading of the table, such as v2.`;
  const bound = column.isNumeric ? Number(value.replace('−', '-') || NaN) : value;
  if (Number.isNaN(bound))
    return `“${name}${sign}${value}” needs a number after ${sign}, such as 0.01.`;
  const allowed = sign === '!=' ? '<>' : sign;
  return (row) => {
    const own = column.cellOf(row);
    return (
      typeof own === typeof bound &&
      allowed.includes('<=>'[Math.sign(compared(own ?? '', bound)) + 1])
    );
  };
}

/** Keeps the rows for which every word and comparison holds. Faulty terms are left out, and named. */
export function filterRows(
  rows: readonly BatchRow[],
  columns: readonly BatchColumn[],
  text: string,
): { shown: BatchRow[]; problems: string[] } {
  const known = columns.map(({ key }) => ({ name: key, values: [] }));
  const parsed = termsOf(text, known).map((term) => testOf(term, columns));
  const tests = parsed.filter((result) => typeof result !== 'string');
  return {
    shown: rows.filter((row) => tests.every((test) => test(row))),
    problems: parsed.filter((result) => typeof result === 'string'),
  };
}

/** Rows without a value come last in either direction. */
export function sortRows(
  rows: readonly BatchRow[],
  { cellOf }: BatchColumn,
  isDescending: boolean,
): BatchRow[] {
  const valued = rows.flatMap((row) => {
    const value = cellOf(row);
    return value === undefined ? [] : { row, value };
  });
  valued.sort((a, b) => (isDescending ? -1 : 1) * compared(a.value, b.value));
  return [...valued.map(({ row }) => row), ...rows.filter((row) => cellOf(row) === undefined)];
}
