// The one reader of text tables, for states and events alike.
import { counted, InputError } from '@ektlab/base';
import { delimiterOf, filledWidth, splitCells, type Delimiter } from './cells.js';
import { firstRowIn } from './find-start.js';
import { assertWholeNumber, cutShortError } from './last-number.js';
import { isComment, lineError, quote, type Line } from './lines.js';
import { parseNumber } from './numbers.js';
import { bareLines } from './printouts.js';

export interface Table {
  readonly path: string;
  /** The comments, titles and lines of parameters above the first row. */
  readonly above: readonly Line[];
  /** The first thousand rows or more. */
  readonly firstRows: readonly Line[];
  readonly delimiter: Delimiter;
  /** The number of cells in a row, up to the last that is filled or named. */
  readonly width: number;
  /** The line that gave the delimiter and the width, if not the first row. */
  readonly header?: Line;
  /** All lines, in two parts. They can be read once. */
  readonly lines: readonly Iterable<Line>[];
}

/** `numberAt` reads a cell, which a message calls `name`. */
export type RowVisitor = (line: Line, cells: string[], numberAt: NumberReader) => void;
type NumberReader = (at: number, name?: string) => number;

const MOST_LINES_ABOVE = 1000;
const HEAD_LINES = MOST_LINES_ABOVE + 1100;
/** At least so many numbers above the last show how it should be written. */
const COMPARED_ROWS = 5000;

function tableIn(
  path: string,
  rest: IterableIterator<Line>,
  wanted: string,
  isHeader: (line: Line) => boolean = () => false,
): Table {
  const head: Line[] = [];
  for (let next; head.length < HEAD_LINES && !(next = rest.next()).done;) head.push(next.value);

  const first = firstRowIn(head, isHeader);
  const start = first ? head.indexOf(first) : head.length;
  if (!first || start > MOST_LINES_ABOVE) {
    const where = start > MOST_LINES_ABOVE ? ` in its first ${MOST_LINES_ABOVE} lines` : '';
    throw new InputError(`${path} has no row of numbers${where}. ${wanted}.`);
  }
  const [above, body] = [head.slice(0, start), head.slice(start)];
  const delimiter = delimiterOf(first.text);
  const width = filledWidth(splitCells(first.text, delimiter));
  const firstRows = body.filter((line) => !isComment(line));
  return {
    path,
    above,
    firstRows,
    delimiter,
    width,
    lines: [above.filter(isComment).concat(body), rest],
  };
}

/** Finds the first row. `wanted` tells a user whose file has none what to give instead. */
export function findTable(
  path: string,
  lines: Iterable<Line>,
  wanted: string,
  isHeader: (line: Line) => boolean,
): Table {
  return tableIn(path, bareLines(lines), wanted, isHeader);
}

function assertWidth(table: Table, line: Line, cells: readonly string[]): void {
  const { path, delimiter, width, header = table.firstRows[0] } = table;
  const count = filledWidth(cells);
  // Between spaces, a cell that is left out would shift all that follow it.
  const mustBeFull = delimiter === ' ' || line.isOpen;
  if (count <= width && (cells.length >= width || !mustBeFull)) return;

  const problem = `it has ${counted(count, 'column')}, but line ${header.number} has ${width}`;
  if (line.isOpen && count < width) throw cutShortError(path, line, problem);
  const remedy =
    delimiter === ',' && count > width
      ? 'With decimal commas, separate the cells by semicolons'
      : 'Give each row the same columns, and start any other line with #';
  throw lineError(path, line, `${problem}. ${remedy}.`);
}

/**
 * Visits each row and comment in turn. The rows must have one shape, and the numbers that are asked
 * for must have one decimal mark and not be cut short. It returns the reader of any further lines.
 */
export function readRows(
  table: Table,
  onRow: RowVisitor,
  onComment?: (line: Line) => void,
): (lines: Iterable<Line>) => void {
  const { path, above, delimiter } = table;
  let line: Line;
  let cells: string[];
  let withPoint: string | undefined;
  let withComma: string | undefined;
  const lastCells: string[] = [];

  function numberAt(at: number, name?: string): number {
    const cell = cells[at] ?? '';
    const value = parseNumber(cell);
    if (value === undefined) {
      const found = cell === '' ? 'empty' : `${quote(cell)}, which is not a number`;
      const otherwise = line.isOpen ? ' If the file was cut short, copy it again.' : '';
      const remedy = `Write it like 0.5 or 5e-1, or start the line with #.${otherwise}`;
      throw lineError(path, line, `${name ?? `column ${at + 1}`} is ${found}. ${remedy}`);
    }
    if (!withPoint && cell.includes('.')) withPoint = `${cell} on line ${line.number}`;
    if (!withComma && cell.includes(',')) withComma = `${cell} on line ${line.number}`;
    if (withPoint && withComma) {
      const problem = `${withPoint} has a point and ${withComma} a comma, so one may mark thousands`;
      throw lineError(path, line, `${problem}. Use one decimal mark, and none for thousands.`);
    }
    if (at === cells.length - 1) {
      if (line.isOpen && line.text.endsWith(cell)) assertWholeNumber(path, line, cell, lastCells);
      if (lastCells.push(cell) > 2 * COMPARED_ROWS) lastCells.splice(0, COMPARED_ROWS);
    }
    return value;
  }

  // Files that were joined end to end repeat their titles and their header.
  const titles = above.filter((own) => !isComment(own)).map(({ text }) => text.trim());
  function readLines(part: Iterable<Line>): void {
    for (line of part) {
      if (isComment(line)) onComment?.(line);
      else if (!titles.includes(line.text.trim())) {
        cells = splitCells(line.text, delimiter);
        assertWidth(table, line, cells);
        onRow(line, cells, numberAt);
      }
    }
  }
  table.lines.forEach(readLines);
  return readLines;
}

/** Finds and reads a table that is too long to hold as text. `visitorOf` is called once it is found. */
export async function streamTable(
  path: string,
  parts: AsyncIterable<Line[]>,
  wanted: string,
  visitorOf: (table: Table) => RowVisitor,
): Promise<void> {
  const list = {};
  const head: Line[] = [];
  let readMore: ReturnType<typeof readRows> | undefined;
  for await (const part of parts) {
    if (readMore) {
      readMore(bareLines(part, list));
      continue;
    }
    for (const line of bareLines(part, list)) head.push(line);
    if (head.length < HEAD_LINES && !part.at(-1)?.isOpen) continue;
    const table = tableIn(path, head.splice(0).values(), wanted);
    readMore = readRows(table, visitorOf(table));
  }
}
