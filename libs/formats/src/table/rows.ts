import {
  filledWidth,
  splitCells,
  withoutTrailingComment,
  assertWholeNumber,
  endsInCell,
  lineError,
  quote,
  parseNumber,
  type Line,
} from '@ektlab/io';
import type { Column } from '../points/columns.js';
import type { Points } from '../points/points.js';
import type { Layout } from './layout.js';

/** Adds a row to the points. `time` stands in for a column t. */
export type RowReader = (line: Line, time?: number) => void;

/** At least so many numbers above the last show how it should be written. */
const COMPARED_ROWS = 100;

export function createRowReader(points: Points, layout: Layout): RowReader {
  const { delimiter, columns, width, header } = layout;
  const fail = (line: Line, problem: string): never => {
    throw lineError(points.path, line, problem);
  };
  // Between spaces, a cell that is left out would shift all that follow it.
  const leastWidth = delimiter === ' ' ? width : Math.max(...Object.values(columns)) + 1;
  let withPoint: string | undefined;
  let withComma: string | undefined;

  function assertOneDecimalMark(line: Line, cell: string): void {
    if (!withPoint && cell.includes('.')) withPoint = `${cell} on line ${line.number}`;
    if (!withComma && cell.includes(',')) withComma = `${cell} on line ${line.number}`;
    if (withPoint && withComma) {
      fail(
        line,
        `${withPoint} has a point and ${withComma} a comma, so one may mark thousands. ` +
          'Use one decimal mark, and none for thousands.',
      );
    }
  }

  function value(line: Line, cells: readonly string[], column: Column): number | undefined {
    const index = columns[column];
    if (index === undefined) return undefined;
    const cell = cells[index];
    const number = parseNumber(cell);
    if (number === undefined) {
      const found = cell === '' ? 'is empty' : `is ${quote(cell)}, which is not a number`;
      return fail(line, `${column} ${found}. Write it like 0.5 or 5e-1, or start the line with #.`);
    }
    assertOneDecimalMark(line, cell);
    return number;
  }

  function assertWidth(line: Line, cells: readonly string[]): void {
    const count = filledWidth(cells);
    if (count <= width && cells.length >= leastWidth) return;
    const model = header ? `the header on line ${header.number} names` : 'the first row has';
    const remedy =
      delimiter === ',' && count > width
        ? 'With decimal commas, separate the cells by semicolons.'
        : 'Give each row the same columns, or start the line with #.';
    fail(line, `${quote(line.text)} has ${count} cells, but ${model} ${width}. ${remedy}`);
  }

  const lastColumn = Math.max(...Object.values(columns));
  const above: string[] = [];
  function assertNotCutShort(line: Line, cell: string): void {
    if (endsInCell(line, cell)) assertWholeNumber(points.path, line, cell, above);
    if (above.push(cell) > 2 * COMPARED_ROWS) above.splice(0, COMPARED_ROWS);
  }

  return (line, time) => {
    const cells = splitCells(withoutTrailingComment(line.text), delimiter);
    assertWidth(line, cells);
    if (cells.length === lastColumn + 1) assertNotCutShort(line, cells[lastColumn]);
    const p = value(line, cells, 'p') ?? NaN;
    // gnuplot flags an undefined value, and prints any number for it.
    const isUndefined = !header && cells[width - 1] === 'u';
    points.add(
      line.number,
      p,
      value(line, cells, 'cos_theta') ?? 0,
      value(line, cells, 'phi') ?? 0,
      // f is often infinite at p = 0, which each program writes in its own way.
      p === 0 || isUndefined ? NaN : (value(line, cells, 'f') ?? NaN),
      value(line, cells, 't') ?? time,
    );
  };
}
