import {
  DELIMITERS,
  splitCells,
  isComment,
  withoutCommentMark,
  withoutTrailingComment,
  lineError,
  quote,
  type Delimiter,
  type Line,
} from '@ektlab/io';
import { indexOfName, type ColumnChoice } from '../points/column-choice.js';
import {
  columnNamed,
  columnsNamed,
  isForeignCoordinate,
  type Column,
  type ColumnCells,
} from '../points/columns.js';

/** A line, read as the names of columns. */
export interface Header {
  readonly line: Line;
  readonly delimiter: Delimiter;
  readonly names: readonly string[];
}

export const COLUMNS_WANTED =
  'Name the columns "p, f" or "p, cos_theta, phi, f", in the file or with --columns';

const LEADING_LABEL = /^\s*(columns?|fields|variables)\s*[:=]/i;
/** `1:p`, `1. p`, `(1) p` or `[1]=p`. */
const COLUMN_NUMBER = /(?<=^|[\s,;])(?:\d+[:.=)]|\(\d+\)|\[\d+\]=?) ?(?=[\p{L}|$\\])/gu;
const FIRST_COLUMN_NUMBER = /^\s*[([]?[01][:.=)\]]/;
/** Brackets, which may hold one more pair, as in `f(p, cos(theta))`. */
const UNIT_OR_ARGUMENT = / ?(\((?:[^()]|\([^()]*\))*\)|\[(?:[^[\]]|\[[^[\]]*\])*\])/g;
const RATE_OR_ERROR = /^dfdt|err/i;
/** `# column 2: f`, on a line of its own. */
const ONE_COLUMN = /^\s*(?:col(?:umn)?\.?\s*)?(\d+)\s*[:=.)]\s*([^\d\s].*)$/i;

const GRACE_AXIS = /^\s*@\s*([xy])axis\s+label\s+"(.+)"/;

/** Closes up `p [GeV]`, `f(p, t)` and `cos theta`, so that no delimiter splits a name. */
function withNamesClosedUp(text: string): string {
  return text
    .replace(UNIT_OR_ARGUMENT, (_, brackets: string) => brackets.replace(/[\s,;]/g, ''))
    .replace(/\b(cos) (?=theta|θ)/i, '$1');
}

/** A line split into names by each delimiter in turn. */
export function readingsOf(line: Line): Header[] {
  const bare = withoutTrailingComment(withoutCommentMark(line.text)).replace(LEADING_LABEL, '');
  const unnumbered = FIRST_COLUMN_NUMBER.test(bare) ? bare.replace(COLUMN_NUMBER, '') : bare;
  const text = withNamesClosedUp(unnumbered);
  return DELIMITERS.map((delimiter) => ({ line, delimiter, names: splitCells(text, delimiter) }));
}

/** The position and name of the one column that a comment describes. */
function describedColumn(comment: string): [position: number, name: string] {
  const [, axis, label] = GRACE_AXIS.exec(comment) ?? [];
  if (axis) return [axis === 'x' ? 1 : 2, label];
  const [, position, name] = ONE_COLUMN.exec(withoutCommentMark(comment)) ?? [];
  return [Number(position), name];
}

/** Comments that describe one column each, as one comment that lists them. */
export function joinedHeader(lines: readonly Line[]): Line | undefined {
  const names: string[] = [];
  let number = 0;
  for (const line of lines.filter(({ text }) => isComment(text))) {
    const [position, name] = describedColumn(line.text);
    if (position !== names.length + 1) continue;
    names.push(name.split(/\s+in\s|[,;](?![^()]*\))/)[0].trim());
    ({ number } = line);
  }
  return names.length > 1 ? { text: `# ${names.join('; ')}`, number } : undefined;
}

/** The column in each cell: what the user chose or, failing that, what its name says. */
export function columnsUnder(
  names: readonly string[],
  choice?: ColumnChoice,
): (Column | undefined)[] {
  const columns = columnsNamed(names).map((column) =>
    column && choice?.has(column) ? undefined : column,
  );
  for (const [column, place] of choice ?? []) {
    const cell = typeof place === 'number' ? place : indexOfName(names, place);
    if (cell >= 0 && cell < names.length) columns[cell] = column;
  }
  return columns;
}

/** The ways to split a line that find p, f and every chosen column in it. */
export function headersIn(line: Line, choice?: ColumnChoice): Header[] {
  const wanted: Column[] = ['p', 'f', ...(choice?.keys() ?? [])];
  return readingsOf(line).filter(({ names }) => {
    const columns = columnsUnder(names, choice);
    return wanted.every((column) => columns.includes(column));
  });
}

/** A sentence may hold the words p and f too. A header has delimiters, or holds little else. */
export function cannotBeProse({ line, delimiter, names }: Header): boolean {
  const isDelimited = delimiter !== ' ' && !isComment(line.text);
  const isExpected = (name: string): boolean =>
    name === '' || columnNamed(name) !== undefined || RATE_OR_ERROR.test(name);
  return isDelimited || names.every(isExpected);
}

/** Where a header puts each column. Refuses names that would be misread. */
export function columnsOf(path: string, header: Header, choice?: ColumnChoice): ColumnCells {
  const { line, names } = header;
  const columns: ColumnCells = {};
  for (const [cell, column] of columnsUnder(names, choice).entries()) {
    if (!column) continue;
    if (column in columns) {
      const remedy = `Rename one, or pick one with --columns ${column}=${cell + 1}`;
      throw lineError(path, line, `two columns are named ${column}. ${remedy}.`);
    }
    if (column === 'phi' && /deg|°/i.test(names[cell])) {
      throw lineError(path, line, `${quote(names[cell])} is in degrees. Give phi in radians.`);
    }
    columns[column] = cell;
  }

  const isRead = (cell: number): boolean => Object.values(columns).includes(cell);
  const foreign = names.find((name, cell) => isForeignCoordinate(name) && !isRead(cell));
  if (foreign && columns.cos_theta === undefined) {
    throw lineError(path, line, `${quote(foreign)} is no coordinate here. ${COLUMNS_WANTED}.`);
  }
  return columns;
}
