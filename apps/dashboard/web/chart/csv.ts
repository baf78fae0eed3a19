import { plainText } from '../design/math-text.js';
import { factsOf, type Caption } from './caption.js';
import { pointsWithin, type ChartSpec } from './chart-spec.js';

export type CsvRows = readonly (readonly (string | number | undefined)[])[];

/** A spreadsheet runs text that starts like a formula, even in quotes, unless a ' comes first. */
function field(cell: string | number | undefined): string {
  if (cell === -Infinity) return `'${cell}`;
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With a byte-order mark, without which Excel misreads the Greek letters. */
export function toCsv(rows: CsvRows): string {
  return `\uFEFF${rows.map((row) => `${row.map(field).join(',')}\r\n`).join('')}`;
}

/**
 * Adds the subject to every row, so that files can be joined, and the title and the note to the
 * first. They are columns because CSV has no comments that all its readers would skip.
 */
export function captioned([headings, ...rows]: CsvRows, caption: Caption): CsvRows {
  const facts = factsOf(caption).filter(([key]) => !headings.includes(plainText(key)));
  const values = facts.map(([, value]) => value);
  const texts = [caption.title, caption.note ?? ''].map(plainText);
  return [
    [...headings, ...facts.map(([key]) => plainText(key)), 'figure', 'notes'],
    ...(rows.length ? rows : [[]]).map((row, i) => [
      ...headings.map((_, column) => row[column]),
      ...values,
      ...texts.map((text) => (i ? '' : text)),
    ]),
  ];
}

/** One row for each point, at full precision, with those that the vertical axis cannot hold. */
export function chartRows({ x, y, z, series }: ChartSpec): CsvRows {
  const names = {
    z: plainText(z?.label ?? 'value'),
    error: 'error',
    band: 'band',
    labels: 'point',
  };
  const extras = (['z', 'error', 'band', 'labels'] as const).filter((key) =>
    series.some((one) => one[key]),
  );
  const rows = series.flatMap((one) =>
    pointsWithin(one, x).map((i) => [
      plainText(one.name),
      x.categories?.[one.x[i]] ?? one.x[i],
      y.categories?.[one.y[i]] ?? one.y[i],
      ...extras.map((key) => one[key]?.[i]),
    ]),
  );
  return [
    ['series', plainText(x.label), plainText(y.label), ...extras.map((key) => names[key])],
    ...rows,
  ];
}
