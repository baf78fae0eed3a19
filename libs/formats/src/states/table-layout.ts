// Which cells of a table hold p, the angles and f.
import { filledWidth, lineError, parseNumber, quote, splitCells, type Table } from '@ektlab/io';
import { columnsInOrder, isForeignCoordinate, type ColumnCells } from './columns.js';
import type { ColumnChoice } from './column-choice.js';
import { headersIn, otherLabelIn, withJoinedHeader, type Header } from './table-header.js';

export interface StateTable extends Table {
  readonly columns: ColumnCells;
  /** What the header calls each cell of a row, if there is one. */
  readonly names?: readonly string[];
}

const COLUMNS_WANTED =
  'Name the columns "p, f" or "p, cos_theta, phi, f", in the file or with --columns. Any quarks are "f_q"';
/** gnuplot's `set table`: a curve is f(p), with or without error bars, and a surface f(p, cos θ). */
const GNUPLOT_AXES = /^# x y( z)?( \w+)* type\s*$/;
const SEVERAL_PLOTS = /^# (?:Curve|Surface) \d+ of ([2-9]|\d{2,})\b/;

export function firstNumbers({ firstRows, delimiter }: Table, cell: number): number[] {
  return firstRows.map(({ text }) => parseNumber(splitCells(text, delimiter)[cell] ?? '') ?? NaN);
}

/** Whether the first column only names the rows: in quotes, as R does, or by counting them. */
function hasRowNames(table: Table): boolean {
  if (/^\s*"[^".,]*"[^"]*$/.test(table.firstRows[0].text)) return true;
  const [first, second] = [0, 1].map((cell) => firstNumbers(table, cell));
  const counts = [0, 1].includes(first[0]) && first.every((name, row) => name === first[0] + row);
  // Momenta may be 1, 2, 3 too. But then f follows, which ends far below its greatest value.
  return counts && (second.at(-1) === Math.max(...second) || second[0] === second[1]);
}

/** The header as it lies over the rows, with their delimiter, if it has one name for each cell. */
function fitted(table: Table, header: Header): Header | undefined {
  const { names, under } = header;
  const width = filledWidth(names);
  // NumPy's header is often typed with another delimiter than the one between the numbers.
  for (const delimiter of [header.delimiter, table.delimiter]) {
    const cells = splitCells(table.firstRows[0].text, delimiter);
    if (filledWidth(cells) <= width && width <= cells.length) return { ...header, delimiter };
    // R and pandas give the column of row names no name.
    if (filledWidth(cells) === width + 1 && hasRowNames({ ...table, delimiter })) {
      return { ...header, delimiter, names: ['', ...names], under: [undefined, ...under] };
    }
  }
  return undefined;
}

/** The nearest comes first. */
function headersAbove({ above }: Table, choice?: ColumnChoice): Header[] {
  return above.toReversed().flatMap((line) => headersIn(line, choice));
}

function firstFitting(table: Table, headers: readonly Header[]): Header | undefined {
  return headers.map((header) => fitted(table, header)).find(Boolean);
}

/** By the nearest header, if there is one. Refuses names that would be misread. */
function layoutByNames(table: Table, choice?: ColumnChoice): StateTable | undefined {
  const nearestFirst = headersAbove(table, choice);
  const fitting = firstFitting(table, nearestFirst);
  const header = fitting ?? nearestFirst.find(({ mayBeTitle }) => !mayBeTitle);
  if (!header) return undefined;

  const { line, names, under } = header;
  const { delimiter } = fitting ?? table;
  const width = filledWidth(names);
  const refuse = (problem: string, remedy = COLUMNS_WANTED): never => {
    throw lineError(table.path, line, `${problem}. ${remedy}.`);
  };
  // A row may leave out its last cells, unless spaces part them.
  if (!fitting && (width < table.width || delimiter === ' ' || header.delimiter === ' ')) {
    const commas =
      delimiter === ',' ? '. With decimal commas, separate the cells by semicolons' : '';
    const row = `line ${table.firstRows[0].number} has ${table.width}`;
    refuse(`${quote(line.text)} names ${width} columns, but ${row}`, COLUMNS_WANTED + commas);
  }
  const columns: ColumnCells = {};
  for (const [cell, column] of under.entries()) {
    const name = names[cell];
    if (!column && isForeignCoordinate(name) && !under.includes('cos_theta')) {
      refuse(`${quote(name)} is no coordinate here`);
    }
    if (column === 'phi' && /deg|°/i.test(name))
      refuse(`${quote(name)} is in degrees`, 'Give radians');
    if (column && column in columns) {
      refuse(`two columns are named ${column}`, `Pick one with --columns ${column}=${cell + 1}`);
    }
    if (column) columns[column] = cell;
  }
  return { ...table, delimiter, width, header: line, columns, names };
}

/** Two columns are p and f, three add cos θ and four add φ, after any column of row names. */
function columnsByOrder(table: Table): ColumnCells {
  const { path, above, firstRows, delimiter } = table;
  const filled = splitCells(firstRows[0].text, delimiter).flatMap((cell, at) => (cell ? [at] : []));
  const label = otherLabelIn(table, filled.length);
  if (label) {
    const problem = `${quote(label.text)} may name the columns, and names no p and f`;
    throw lineError(path, label, `${problem}. ${COLUMNS_WANTED}.`);
  }

  // Of three columns, the second could also be f with its error bar, which has no negative value.
  const fits = ({ length, 1: second }: number[]): boolean =>
    length === 3 ? firstNumbers(table, second).some((x) => x < 0) : length === 2 || length === 4;
  const axes = GNUPLOT_AXES.exec(above.at(-1)?.text ?? '');
  const cells = axes
    ? filled.slice(0, axes[1] ? 3 : 2)
    : [hasRowNames(table) ? filled.slice(1) : [], filled].find(fits);
  if (cells && cells.length > 1) {
    return Object.fromEntries(columnsInOrder(cells.length).map((name, at) => [name, cells[at]]));
  }
  const problem = `there are ${filled.length} columns, and no header names p and f`;
  throw lineError(path, firstRows[0], `${problem}. ${COLUMNS_WANTED}.`);
}

/** The layout that the user's choice, the lines above the table and its first rows agree on. */
export function findLayout(given: Table, choice?: ColumnChoice): StateTable {
  const { path, above, firstRows, width } = given;
  for (const line of above) {
    const plots = SEVERAL_PLOTS.exec(line.text)?.[1];
    if (plots) throw lineError(path, line, `the file holds ${plots} plots. Plot f alone.`);
  }
  const places = [...(choice?.values() ?? [])];
  const names = places.filter((place) => typeof place === 'string');
  if (choice?.has('p') && choice.has('f') && names.length === 0) {
    const last = Math.max(...places.map(Number)) + 1;
    const header = firstFitting(given, headersAbove(given, choice));
    if (last <= width)
      return { ...given, columns: Object.fromEntries(choice), names: header?.names };
    const problem = `there are ${width} columns, but --columns asks for column ${last}`;
    throw lineError(path, firstRows[0], `${problem}. Count them from 1.`);
  }
  const table = { ...given, above: withJoinedHeader(above) };
  const named = layoutByNames(table, choice);
  if (named || !choice) return named ?? { ...table, columns: columnsByOrder(table) };
  const problem = `there is no header that names ${names.map(quote).join(', ') || 'p and f'} and the other columns`;
  throw lineError(path, firstRows[0], `${problem}. Give --columns by number, as in p=1,f=3.`);
}
