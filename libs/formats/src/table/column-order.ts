// What the numbers alone tell about columns that have no names.
import {
  rowCells,
  splitCells,
  isComment,
  withoutTrailingComment,
  lineError,
  isNumber,
  parseNumber,
  type Delimiter,
  type Line,
} from '@ektlab/io';
import { columnNamed, columnsInOrder, type ColumnCells } from '../points/columns.js';
import type { Points } from '../points/points.js';
import { isGnuplotFlag } from './gnuplot.js';
import { COLUMNS_WANTED } from './header.js';

/** Two rows with more cells than this cannot be two points. */
const MOST_UNNAMED_COLUMNS = 4;

function cellsOf(rows: readonly Line[], delimiter: Delimiter): string[][] {
  return rows.map(({ text }) => splitCells(withoutTrailingComment(text), delimiter));
}

function numbersIn(table: readonly string[][], cell: number): number[] {
  return table.map((cells) => parseNumber(cells[cell] ?? '') ?? NaN);
}

/** Whether the first column only names the rows: in quotes, as R does, or by counting them. */
export function hasRowNames(rows: readonly Line[], delimiter: Delimiter): boolean {
  if (/^\s*"[^".,]*"[^"]*$/.test(rows[0].text)) return true;
  const table = cellsOf(rows, delimiter);
  const [first, second] = [numbersIn(table, 0), numbersIn(table, 1)];
  const counts = table.every(([name], i) => name === String(first[0] + i));
  // Momenta may be 1, 2, 3 too. But then f follows, which ends far below its greatest value.
  const ends = second[second.length - 1];
  return counts && first[0] <= 1 && (ends >= Math.max(...second) || second[0] === second[1]);
}

/** Of three columns, the second could also be f with its error bar, which has no negative value. */
function isCosine(values: readonly number[]): boolean {
  return values.some((value) => value < 0) && !values.some((value) => Math.abs(value) > 1.001);
}

/** Two columns are p and f, three add cos θ and four add φ, after any column of row names. */
export function columnsByOrder(
  path: string,
  rows: readonly Line[],
  delimiter: Delimiter,
): ColumnCells {
  const table = cellsOf(rows, delimiter);
  const filled = table[0].flatMap((cell, i) => (cell === '' || isGnuplotFlag(cell) ? [] : [i]));
  for (const cells of hasRowNames(rows, delimiter) ? [filled.slice(1), filled] : [filled]) {
    const columns = columnsInOrder(cells.length);
    if (!columns || (cells.length === 3 && !isCosine(numbersIn(table, cells[1])))) continue;
    return Object.fromEntries(columns.map((column, i) => [column, cells[i]]));
  }
  const problem = `there are ${filled.length} columns, and no header names p and f`;
  throw lineError(path, rows[0], `${problem}. ${COLUMNS_WANTED}.`);
}

/** Turns one long row of p over one of f, as `savetxt(name, [p, f])` writes, into two columns. */
export function withRowsAsColumns(lines: readonly Line[]): readonly Line[] {
  const bare = lines.filter(({ text }) => !isComment(text));
  if (bare.length !== 2) return lines;
  const [upper, lower] = bare.map(({ text }) => rowCells(text));
  const areValues = (cells: string[]): boolean =>
    cells.length > MOST_UNNAMED_COLUMNS &&
    cells.every((cell, i) => isNumber(cell) || (i === 0 && columnNamed(cell)));
  if (upper.length !== lower.length || !areValues(upper) || !areValues(lower)) return lines;
  const turned = upper.map((cell, i) => ({ text: `${cell} ${lower[i]}`, number: bare[1].number }));
  return [...lines.filter(({ number }) => number < bare[0].number), ...turned];
}

/** Whether the values, once sorted, are spaced evenly or geometrically, as momenta tend to be. */
function isRegular(values: Float64Array): boolean {
  const sorted = values.toSorted();
  const steps = sorted.subarray(1).map((value, i) => value - sorted[i]);
  const growth = (steps[steps.length - 1] / steps[0]) ** (1 / (steps.length - 1));
  return steps.every((step, i) => Math.abs(step / (steps[0] * growth ** i) - 1) < 0.1);
}

function isRising(values: Float64Array): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Two unnamed columns are p and f. Refuses them if the second looks more like p than the first. */
export function assertMomentumComesFirst(points: Points): void {
  const { place } = points;
  const [p, f] = [points.p, points.f].map((values) => values.filter((_, i) => points.p[i] > 0));
  if (p.length < 4) return;
  const [first, second] = [isRegular(p), isRegular(f)];
  const looksSwapped = first === second ? !isRising(p) && isRising(f) : second;
  if (looksSwapped) {
    throw points.error(
      place[0],
      'there is no header, and the second column looks more like p than the first. ' +
        'Add the line "p f" or "f p" above the numbers, or give --columns.',
    );
  }
}
