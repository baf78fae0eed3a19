import { InputError } from '@ektlab/base';
import {
  delimiterOf,
  filledWidth,
  splitCells,
  withoutTrailingComment,
  lineError,
  type Delimiter,
  type Line,
} from '@ektlab/io';
import type { ColumnChoice } from '../points/column-choice.js';
import type { ColumnCells } from '../points/columns.js';
import { columnsByOrder, hasRowNames } from './column-order.js';
import { assertOnePlot, gnuplotColumns } from './gnuplot.js';
import { cannotBeProse, columnsOf, headersIn, joinedHeader, type Header } from './header.js';
import { assertNoFaultyRow, assertNoOtherQuantity } from './labels.js';

/** How the rows of a table are to be read. */
export interface Layout {
  readonly delimiter: Delimiter;
  readonly columns: ColumnCells;
  /** The number of cells in a row, up to the last that is filled or named. */
  readonly width: number;
  /** The line that named the columns, if one did. */
  readonly header?: Line;
  /** Whether nothing but their order says what the columns are. */
  readonly isAssumed?: boolean;
}

/** The beginning of a table: the lines above its first row, and some rows. */
export interface TableHead {
  readonly path: string;
  readonly above: readonly Line[];
  readonly rows: readonly Line[];
}

function firstRowOf({ rows }: TableHead): string {
  return withoutTrailingComment(rows[0].text);
}

/** The header as it lies over the rows, with their delimiter, if it has one name for each cell. */
function fitted(header: Header, head: TableHead): Header | undefined {
  const row = firstRowOf(head);
  const width = filledWidth(header.names);
  // NumPy's header is often typed with another delimiter than the one between the numbers.
  for (const delimiter of [header.delimiter, delimiterOf(row)]) {
    const cells = splitCells(row, delimiter);
    if (filledWidth(cells) <= width && width <= cells.length) return { ...header, delimiter };
    // R and pandas give the column of row names no name.
    if (filledWidth(cells) === width + 1 && hasRowNames(head.rows, delimiter)) {
      return { ...header, delimiter, names: ['', ...header.names] };
    }
  }
  return undefined;
}

function layoutByNames(head: TableHead, choice?: ColumnChoice): Layout | undefined {
  const nearestFirst = head.above.toReversed().flatMap((line) => headersIn(line, choice));
  const fitting = nearestFirst.map((header) => fitted(header, head)).find(Boolean);
  // A header that does not fit still counts, so that the first row is refused with both widths.
  const header = fitting ?? nearestFirst.find(cannotBeProse);
  if (!header) return undefined;
  return {
    delimiter: fitting?.delimiter ?? delimiterOf(firstRowOf(head)),
    columns: columnsOf(head.path, header, choice),
    width: filledWidth(header.names),
    header: header.line,
  };
}

/** The delimiter and width of the first row, which the line above it must not share as a row. */
function shapeOfRows(head: TableHead): { delimiter: Delimiter; width: number } {
  const row = firstRowOf(head);
  const delimiter = delimiterOf(row);
  const width = filledWidth(splitCells(row, delimiter));
  const last = head.above.at(-1);
  const cells = splitCells(last?.text ?? '', delimiter);
  if (last && filledWidth(cells) === width) assertNoFaultyRow(head.path, last, cells);
  return { delimiter, width };
}

function layoutByPositions(head: TableHead, choice: ColumnChoice): Layout | undefined {
  const places = [...choice.values()];
  const isComplete = choice.has('p') && choice.has('f');
  if (!isComplete || !places.every((place) => typeof place === 'number')) return undefined;

  const shape = shapeOfRows(head);
  const last = Math.max(...places) + 1;
  if (last > shape.width) {
    const problem = `there are ${shape.width} columns, but --columns asks for column ${last}`;
    throw lineError(head.path, head.rows[0], `${problem}. Count them from 1.`);
  }
  return { ...shape, columns: Object.fromEntries(choice) };
}

function layoutByOrder(head: TableHead): Layout {
  const shape = shapeOfRows(head);
  const filled = splitCells(firstRowOf(head), shape.delimiter).filter((cell) => cell !== '');
  assertNoOtherQuantity(head.path, head.above, filled.length);
  const columns =
    gnuplotColumns(head.above) ?? columnsByOrder(head.path, head.rows, shape.delimiter);
  return { ...shape, columns, isAssumed: true };
}

/** The layout that the user's choice, the lines above the table and its first rows agree on. */
export function findLayout(given: TableHead, choice?: ColumnChoice): Layout {
  const { path, above } = given;
  assertOnePlot(path, above);
  const joined = joinedHeader(above);
  const head = joined ? { ...given, above: [...above, joined] } : given;
  if (!choice) return layoutByNames(head) ?? layoutByOrder(head);

  const layout = layoutByPositions(head, choice) ?? layoutByNames(head, choice);
  if (layout) return layout;
  const names = [...choice.values()].filter((place) => typeof place === 'string');
  const wanted = names.length > 0 ? names.map((name) => `"${name}"`).join(', ') : 'p and f';
  throw new InputError(
    `${path} has no header that names ${wanted} and the other columns. ` +
      'Give --columns by number, as in p=1,f=3.',
  );
}
