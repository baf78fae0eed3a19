import { InputError } from '@ektlab/base';
import {
  filledWidth,
  lineError,
  parseNumber,
  quote,
  splitCells,
  type Delimiter,
  type RowShape,
  type Table,
} from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import { columnsInOrder, type ColumnCells } from './columns.js';
import {
  COLUMNS_WANTED,
  columnsOf,
  headersIn,
  isNoTitle,
  otherLabelIn,
  withJoinedHeader,
  type Header,
} from './table-header.js';

/** How the rows of a table are to be read. */
export interface Layout extends RowShape {
  readonly columns: ColumnCells;
  /** Whether nothing but their order says what the columns are. */
  readonly isAssumed?: boolean;
}

/** gnuplot's `set table`: a curve is f(p), with or without error bars, and a surface f(p, cos θ). */
const GNUPLOT_AXES = /^# x y( z)?( \w+)* type\s*$/;
const SEVERAL_PLOTS = /^# (?:Curve|Surface) \d+ of ([2-9]|\d{2,})\b/;

function firstNumbers({ firstRows }: Table, delimiter: Delimiter, cell: number): number[] {
  return firstRows.map(({ text }) => parseNumber(splitCells(text, delimiter)[cell] ?? '') ?? NaN);
}

/** Whether the first column only names the rows: in quotes, as R does, or by counting them. */
function hasRowNames(table: Table, delimiter: Delimiter): boolean {
  if (/^\s*"[^".,]*"[^"]*$/.test(table.firstRows[0].text)) return true;
  const [first, second] = [0, 1].map((cell) => firstNumbers(table, delimiter, cell));
  const counts = [0, 1].includes(first[0]) && first.every((name, row) => name === first[0] + row);
  // Momenta may be 1, 2, 3 too. But then f follows, which ends far below its greatest value.
  return counts && (second.at(-1) === Math.max(...second) || second[0] === second[1]);
}

/** The header as it lies over the rows, with their delimiter, if it has one name for each cell. */
function fitted(table: Table, header: Header): Header | undefined {
  const width = filledWidth(header.names);
  // NumPy's header is often typed with another delimiter than the one between the numbers.
  for (const delimiter of [header.delimiter, table.delimiter]) {
    const cells = splitCells(table.firstRows[0].text, delimiter);
    if (filledWidth(cells) <= width && width <= cells.length) return { ...header, delimiter };
    // R and pandas give the column of row names no name.
    if (filledWidth(cells) === width + 1 && hasRowNames(table, delimiter)) {
      return { ...header, delimiter, names: ['', ...header.names] };
    }
  }
  return undefined;
}

function layoutByNames(table: Table, choice?: ColumnChoice): Layout | undefined {
  const nearestFirst = table.above.toReversed().flatMap((line) => headersIn(line, choice));
  const fitting = nearestFirst.map((header) => fitted(table, header)).find(Boolean);
  const header = fitting ?? nearestFirst.find(isNoTitle);
  if (!header) return undefined;

  const { line, names } = header;
  const width = filledWidth(names);
  // A row may leave out its last cells, unless spaces part them.
  if (!fitting && (width < table.width || table.delimiter === ' ' || header.delimiter === ' ')) {
    const problem = `${quote(line.text)} names ${width} columns, but line ${table.firstRows[0].number} has ${table.width}`;
    const commas =
      table.delimiter === ',' ? ' With decimal commas, separate the cells by semicolons.' : '';
    throw lineError(table.path, line, `${problem}. ${COLUMNS_WANTED}.${commas}`);
  }
  const { delimiter } = fitting ?? table;
  return { delimiter, width, header: line, columns: columnsOf(table.path, header, choice) };
}

function layoutByChoice(table: Table, choice: ColumnChoice): Layout {
  const { path, delimiter, width, firstRows } = table;
  const names = [...choice.values()].filter((place) => typeof place === 'string');
  if (names.length === 0 && choice.has('p') && choice.has('f')) {
    const last = Math.max(...[...choice.values()].map(Number)) + 1;
    if (last <= width) return { delimiter, width, columns: Object.fromEntries(choice) };
    const problem = `there are ${width} columns, but --columns asks for column ${last}`;
    throw lineError(path, firstRows[0], `${problem}. Count them from 1.`);
  }
  const layout = layoutByNames(table, choice);
  if (layout) return layout;
  throw new InputError(
    `${path} has no header that names ${names.map(quote).join(', ') || 'p and f'} and the other ` +
      'columns. Give --columns by number, as in p=1,f=3.',
  );
}

/** Two columns are p and f, three add cos θ and four add φ, after any column of row names. */
function layoutByOrder(table: Table): Layout {
  const { path, above, firstRows, delimiter, width } = table;
  const filled = splitCells(firstRows[0].text, delimiter).flatMap((cell, at) => (cell ? [at] : []));
  const label = otherLabelIn(table, filled.length);
  if (label) {
    const problem = `${quote(label.text)} may name the columns, and names no p and f`;
    throw lineError(path, label, `${problem}. ${COLUMNS_WANTED}.`);
  }

  // Of three columns, the second could also be f with its error bar, which has no negative value.
  const isCosine = (cell: number): boolean => {
    const values = firstNumbers(table, delimiter, cell);
    return values.some((value) => value < 0) && !values.some((value) => Math.abs(value) > 1.001);
  };
  const axes = GNUPLOT_AXES.exec(above.at(-1)?.text ?? '');
  const cells = axes
    ? filled.slice(0, axes[1] ? 3 : 2)
    : [...(hasRowNames(table, delimiter) ? [filled.slice(1)] : []), filled].find(
        (own) => columnsInOrder(own.length) && (own.length !== 3 || isCosine(own[1])),
      );
  const columns = cells && columnsInOrder(cells.length)?.map((name, at) => [name, cells[at]]);
  if (columns) return { delimiter, width, columns: Object.fromEntries(columns), isAssumed: true };
  const problem = `there are ${filled.length} columns, and no header names p and f`;
  throw lineError(path, firstRows[0], `${problem}. ${COLUMNS_WANTED}.`);
}

/** The layout that the user's choice, the lines above the table and its first rows agree on. */
export function findLayout(given: Table, choice?: ColumnChoice): Layout {
  for (const line of given.above) {
    const plots = SEVERAL_PLOTS.exec(line.text)?.[1];
    if (plots) throw lineError(given.path, line, `the file holds ${plots} plots. Plot f alone.`);
  }
  const table = { ...given, above: withJoinedHeader(given.above) };
  return choice ? layoutByChoice(table, choice) : (layoutByNames(table) ?? layoutByOrder(table));
}
