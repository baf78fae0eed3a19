// A table's filter: words and comparisons such as `loss<0.01`, which must all hold.
import { naturalOrder } from '@ektlab/base/order';
import { termsOf, type Term } from './filter-terms.js';

type Test<Row> = (row: Row) => boolean;

export interface FilterColumn<Row> {
  readonly key: string;
  /** A second name for it. */
  readonly alias?: string;
  /** The values of a column of text. One of numbers has none. */
  readonly texts?: readonly string[];
  cellOf(row: Row): number | string | undefined;
  /** For a column whose values go by several names. */
  readonly equals?: (row: Row, value: string) => boolean;
}

export interface FilterRules<Row> {
  readonly columns: readonly FilterColumn<Row>[];
  /** What to do about a name that is no column's. */
  readonly remedy: string;
  /** Whether texts have an order, as the names of events do, so that < and > compare them. */
  readonly ordersTexts?: boolean;
  hasWord(row: Row, word: string): boolean;
}

export const lower = (text: string): string => text.toLowerCase().replaceAll('−', '-');

function numberOf(cell: number | string): number {
  return typeof cell === 'number' ? cell : Number(lower(cell) || NaN);
}

/** The items of that name. Case and spaces count only where some item has the very same. */
function named<T>(items: readonly T[], nameOf: (item: T) => string, name: string): T[] {
  const loose = (text: string): string => lower(text).replaceAll(' ', '');
  const same = items.filter((item) => nameOf(item) === name);
  return same.length ? same : items.filter((item) => loose(nameOf(item)) === loose(name));
}

/** A term's test, or the reason that it has none. */
function testOf<Row>({ name, sign, value }: Term, rules: FilterRules<Row>): Test<Row> | string {
  if (!sign) return (row) => rules.hasWord(row, value);
  const [column] = [
    ...named(rules.columns, ({ key }) => key, name),
    ...named(rules.columns, ({ alias = '' }) => alias, name),
  ];
  if (!column) return `There is no column “${name}”. ${rules.remedy}`;
  const { key, texts, cellOf, equals } = column;
  const signs = sign === '!=' ? '<>' : sign;
  const where =
    (order: (cell: number | string, row: Row) => number): Test<Row> =>
    (row) => {
      const cell = cellOf(row);
      return cell !== undefined && signs.includes('<=>'[Math.sign(order(cell, row)) + 1] ?? '?');
    };

  if (texts && (sign === '=' || sign === '!=')) {
    const wanted = named(texts, String, value);
    return where((cell, row) => ((equals?.(row, value) ?? wanted.includes(String(cell))) ? 0 : 1));
  }
  if (texts && rules.ordersTexts) return where((cell) => naturalOrder(cell, value));
  // A program may report a number in some trials, and text such as "n/a" in others.
  if (texts?.map(numberOf).every(Number.isNaN)) {
    return `${key} is not a number. Compare it with = or !=.`;
  }
  const bound = numberOf(value);
  if (Number.isNaN(bound)) {
    return `“${name}${sign}${value}” needs a number after ${sign}, such as 0.01.`;
  }
  return where((cell) => (numberOf(cell) === bound ? 0 : numberOf(cell) - bound));
}

/** Faulty terms are left out, and named. */
export function parseFilter<Row>(
  text: string,
  rules: FilterRules<Row>,
): { test: Test<Row>; problems: string[] } {
  const known = rules.columns.flatMap(({ key, alias = key, texts = [] }) =>
    [key, alias].map((name) => ({ name, values: texts })),
  );
  const parsed = termsOf(text, known).map((term) => testOf(term, rules));
  const tests = parsed.filter((result) => typeof result !== 'string');
  return {
    test: (row) => tests.every((test) => test(row)),
    problems: parsed.filter((result) => typeof result === 'string'),
  };
}
