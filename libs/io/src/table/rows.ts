import { filledWidth, splitCells, type Delimiter } from './cells.js';
import type { Table } from './find-table.js';
import { assertWholeNumber, cutShortError } from './last-number.js';
import { isComment, lineError, quote, type Line } from './lines.js';
import { parseNumber } from './numbers.js';

export interface RowShape {
  readonly delimiter: Delimiter;
  /** The number of cells, up to the last that is filled or named. */
  readonly width: number;
  /** The line that named the columns, if one did. */
  readonly header?: Line;
}

export interface Row {
  readonly line: Line;
  readonly cells: readonly string[];
  /** Those since the row before. */
  readonly comments: readonly Line[];
}

/** At least so many numbers above the last show how it should be written. */
const COMPARED_ROWS = 5000;

function assertWidth(table: Table, { delimiter, width, header }: RowShape, row: Row): void {
  const { line, cells } = row;
  const count = filledWidth(cells);
  // Between spaces, a cell that is left out would shift all that follow it.
  const mustBeFull = delimiter === ' ' || line.isOpen;
  if (count <= width && (cells.length >= width || !mustBeFull)) return;

  const model = header
    ? `the header on line ${header.number}`
    : `line ${table.firstRows[0].number}`;
  const problem = `it has ${count} columns, but ${model} has ${width}`;
  if (line.isOpen && count < width) throw cutShortError(table.path, line, problem);
  const remedy =
    delimiter === ',' && count > width
      ? 'With decimal commas, separate the cells by semicolons'
      : 'Give each row the same columns, and start any other line with #';
  throw lineError(table.path, line, `${problem}. ${remedy}.`);
}

/** The rows of a table, which must all have one shape. */
export function* rowsOf(table: Table, shape: RowShape = table): Generator<Row> {
  // Files that were joined end to end repeat their titles and their header.
  const titles = table.above.filter((line) => !isComment(line)).map(({ text }) => text.trim());
  let comments = table.above.filter(isComment);
  for (const line of table.body()) {
    if (isComment(line)) comments.push(line);
    else if (!titles.includes(line.text.trim())) {
      const row = { line, cells: splitCells(line.text, shape.delimiter), comments };
      assertWidth(table, shape, row);
      yield row;
      comments = [];
    }
  }
}

/**
 * Gives a function that reads the number in a cell of each row in turn. It refuses mixed decimal
 * marks, and a last number that was cut short.
 */
export function createNumberReader(path: string): (row: Row, at: number, name?: string) => number {
  let withPoint: string | undefined;
  let withComma: string | undefined;
  const lastCells: string[] = [];

  return ({ line, cells }, at, name) => {
    const cell = cells[at] ?? '';
    const value = parseNumber(cell);
    if (value === undefined) {
      const found = cell === '' ? 'empty' : `${quote(cell)}, which is not a number`;
      const problem = `${name ?? `column ${at + 1}`} is ${found}`;
      const otherwise = line.isOpen ? ' If the file was cut short, copy it again.' : '';
      const remedy = `Write it like 0.5 or 5e-1, or start the line with #.${otherwise}`;
      throw lineError(path, line, `${problem}. ${remedy}`);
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
  };
}
