// Finds the first row of a table, below any titles and lines of parameters.
import {
  filledWidth,
  rowCells,
  splitCells,
  isComment,
  withoutCommentMark,
  withoutTrailingComment,
  isNumber,
  parseNumber,
  type Line,
} from '@ektlab/io';
import type { ColumnChoice } from '../points/column-choice.js';
import { LEAST_MOMENTA } from '../points/points.js';
import { gnuplotColumns, isGnuplotFlag } from './gnuplot.js';
import { cannotBeProse, columnsUnder, headersIn, readingsOf, type Header } from './header.js';
import { arePlaceholders, listsQuantities } from './labels.js';

/** A row of units and a comment may stand between a header and its first row. */
const HEADER_REACH = 3;

/** A lone number is no row but a count of rows, as Fortran programs write. */
function isRowOfNumbers(line: Line): boolean {
  const filled = rowCells(line.text).filter((cell) => cell !== '');
  if (isGnuplotFlag(filled.at(-1) ?? '')) filled.pop();
  return filled.length > 1 && filled.every(isNumber);
}

/** Under a header, the columns that are not read may hold text. */
function isRowUnder({ delimiter, names }: Header, line: Line, choice?: ColumnChoice): boolean {
  const cells = splitCells(withoutTrailingComment(line.text), delimiter);
  const columns = columnsUnder(names, choice);
  return cells.length > 1 && cells.some((cell, i) => columns[i] && isNumber(cell));
}

function hasChosenNumbers(line: Line, choice: ColumnChoice): boolean {
  const cells = rowCells(line.text);
  return [...choice.values()].every(
    (cell) => typeof cell === 'number' && isNumber(cells[cell] ?? ''),
  );
}

/** pandas numbers the columns that have no name. `0,1` could also be f(0) = 1, on even steps. */
function countsColumns(line: Line, below: readonly Line[]): boolean {
  const cells = rowCells(line.text);
  const names = cells[0] === '' ? cells.slice(1) : cells;
  if (names.length < 2 || names.some((name, i) => name !== String(i))) return false;
  if (cells.length > 2) return true;
  const [first, second] = below.map(({ text }) => parseNumber(rowCells(text)[0]) ?? NaN);
  return Math.abs(second / first - 2) > 0.01;
}

/** The index in `lines` of the first row from `from` on, or −1. */
function firstRow(lines: readonly Line[], from: number, choice?: ColumnChoice): number {
  return lines.findIndex((line, i) => {
    if (i < from || isComment(line.text)) return false;
    if (isRowOfNumbers(line)) return !countsColumns(line, lines.slice(i + 1, i + 3));
    if (choice && hasChosenNumbers(line, choice)) return true;
    const above = lines.slice(Math.max(i - HEADER_REACH, from), i);
    const headers = above.flatMap((other) => headersIn(other, choice));
    return headers.some((header) => isRowUnder(header, line, choice));
  });
}

/** Whether a line names columns, be they p and f, other quantities or placeholders. */
export function isLabel(line: Line): boolean {
  if (rowCells(withoutCommentMark(line.text)).some(isNumber)) return false;
  return (
    headersIn(line).some(cannotBeProse) ||
    listsQuantities(line) ||
    gnuplotColumns([line]) !== undefined ||
    readingsOf(line).some(({ names }) => arePlaceholders(names))
  );
}

/** Where the search goes on, if the rows at `start` are too few for a table and another follows. */
function endOfParameters(lines: readonly Line[], start: number, choice?: ColumnChoice): number {
  const above = lines.slice(0, start);
  const isHeaded = above.some((line) => headersIn(line, choice).some(cannotBeProse));
  const widthOf = ({ text }: Line): number =>
    isHeaded ? rowCells(text).length : filledWidth(rowCells(text));
  const rows: Line[] = [];

  for (let i = start; i < lines.length && rows.length < LEAST_MOMENTA; i++) {
    const line = lines[i];
    // A label that comes again parts the blocks of one table.
    if (i > start && isLabel(line))
      return isHeaded || above.some(({ text }) => text === line.text) ? -1 : i;
    if (isComment(line.text) || (i > start && !isRowOfNumbers(line))) continue;

    // Under a header, only counts such as `32 25 25` are passed over: other rows have a fault.
    const mayBeSkipped = !isHeaded || rows.every(({ text }) => /^[\d\s,;]+$/.test(text));
    const following = lines.slice(i, i + LEAST_MOMENTA).map(widthOf);
    const startsOtherWidth =
      following.length === LEAST_MOMENTA &&
      following.every((width) => width === following[0]) &&
      rows.every((row) => widthOf(row) !== following[0]);
    if (i > start && mayBeSkipped && startsOtherWidth) return i;
    rows.push(line);
  }
  return -1;
}

/** The index of the table's first row among the first lines of a file, or −1 if there is none. */
export function findTableStart(lines: readonly Line[], choice?: ColumnChoice): number {
  let start = firstRow(lines, 0, choice);
  while (start >= 0) {
    const end = endOfParameters(lines, start, choice);
    const next = end < 0 ? -1 : firstRow(lines, end, choice);
    if (next < 0) break;
    start = next;
  }
  return start;
}
