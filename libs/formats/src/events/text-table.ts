import { InputError } from '@ektlab/base';
import {
  assertWholeNumber,
  delimiterOf,
  endsInCell,
  filledWidth,
  isBlank,
  isComment,
  lineError,
  parseNumber,
  quote,
  splitCells,
  withoutTrailingComment,
  type Delimiter,
  type Line,
} from '@ektlab/io';

/** Rows of finite numbers, all equally wide. */
export interface TextTable {
  readonly path: string;
  /** The comments and titles above the first row. */
  readonly header: string;
  readonly width: number;
  /** [row][column] */
  readonly values: Float64Array;
  /** The line that each row stands on. */
  readonly lines: readonly number[];
  /** The last row, if the file stops right after its last number. */
  readonly openRow?: Line;
}

const TRENTO_EVENT = /^\W*#\s*event\s+\d+\W*$/;

/** The lines that hold anything. Each of TRENTo's `# event` headers starts a new group. */
export function linesByEvent(text: string): Line[][] {
  const events: Line[][] = [[]];
  let hasRows = false;
  // DOS ends a file with Ctrl-Z, and files that were joined keep their byte-order marks.
  const lines = text
    .replace('\x1a', '')
    .replaceAll('\uFEFF', '')
    .split(/\r\n|\n|\r/);
  for (const [index, line] of lines.entries()) {
    if (isBlank(line)) continue;
    if (hasRows && TRENTO_EVENT.test(line)) {
      events.push([]);
      hasRows = false;
    }
    hasRows ||= isRow(line);
    const isOpen = index === lines.length - 1;
    events[events.length - 1].push({ text: line, number: index + 1, isOpen });
  }
  return events;
}

function cellsOf(text: string, delimiter?: Delimiter): string[] {
  const row = withoutTrailingComment(text);
  const cells = splitCells(row, delimiter ?? delimiterOf(row));
  return cells.slice(0, filledWidth(cells));
}

/** A row with a faulty cell is still a row, and is refused later with its cause. */
function isRow(text: string): boolean {
  if (isComment(text)) return false;
  const cells = cellsOf(text).filter(Boolean);
  const numbers = cells.filter((cell) => parseNumber(cell) !== undefined);
  return cells.length > 1 && numbers.length > cells.length / 2;
}

function numberIn(path: string, line: Line, cell: string, column: number): number {
  const value = parseNumber(cell);
  if (value !== undefined && Number.isFinite(value)) return value;
  const found = cell === '' ? 'is empty' : `is ${quote(cell)}`;
  throw lineError(
    path,
    line,
    `column ${column + 1} ${found}. Give a finite number, and 0 for an empty cell.` +
      (line.isOpen ? ' If the file was cut short, copy it again.' : ''),
  );
}

/** In 1,234.5 next to 0.5, or in 1.234 next to 0,5, one of the marks stands for thousands. */
function assertOneDecimalMark(path: string, rows: readonly Line[], delimiter: Delimiter): void {
  const holds = (mark: string) => (line: Line) =>
    line.text.includes(mark) && cellsOf(line.text, delimiter).some((cell) => cell.includes(mark));
  const withComma = rows.find(holds(','));
  const withPoint = withComma && rows.find(holds('.'));
  if (!withPoint) return;
  throw lineError(
    path,
    withComma,
    `a number has a comma, and one on line ${withPoint.number} a point. ` +
      'Use one decimal mark, and none for thousands.',
  );
}

/** KoMPoST discards its input's first line, so people also put the grid's size there. */
function firstRowOf(lines: readonly Line[]): number {
  const first = lines.findIndex(({ text }) => isRow(text));
  const [width, nextWidth] = lines.slice(0, 2).map(({ text }) => cellsOf(text).length);
  return first === 0 && nextWidth === 12 && width < 6 ? 1 : first;
}

/** Refuses a last number that seems to have been cut short. */
function openRowOf(path: string, rows: readonly Line[], delimiter: Delimiter): Line | undefined {
  const lastCell = ({ text }: Line): string => cellsOf(text, delimiter).at(-1) ?? '';
  const last = rows[rows.length - 1];
  if (!endsInCell(last, lastCell(last))) return undefined;
  assertWholeNumber(path, last, lastCell(last), rows.slice(0, -1).map(lastCell));
  return last;
}

export function parseTable(path: string, lines: readonly Line[]): TextTable {
  const first = firstRowOf(lines);
  if (first < 0) {
    throw new InputError(
      `${path} has no rows of numbers. Give an event of TRENTo, KoMPoST, IP-Glasma or ektlab.`,
    );
  }
  const rows = lines.slice(first).filter(({ text }) => !isComment(text));
  const delimiter = delimiterOf(withoutTrailingComment(rows[0].text));
  assertOneDecimalMark(path, rows, delimiter);

  const width = cellsOf(rows[0].text, delimiter).length;
  const values = new Float64Array(rows.length * width);
  for (const [row, line] of rows.entries()) {
    const cells = cellsOf(line.text, delimiter);
    if (cells.length !== width) {
      throw lineError(
        path,
        line,
        `it has ${cells.length} columns, but line ${rows[0].number} has ${width}. ` +
          'If the file was cut short, copy it again; start any other text with #.',
      );
    }
    values.set(
      cells.map((cell, column) => numberIn(path, line, cell, column)),
      row * width,
    );
  }

  const header = lines.slice(0, first).map(({ text }) => text);
  return {
    path,
    header: header.join('\n'),
    width,
    values,
    lines: rows.map((row) => row.number),
    openRow: openRowOf(path, rows, delimiter),
  };
}

export function columnOf({ values, width, lines }: TextTable, column: number): Float64Array {
  return Float64Array.from(lines, (_, row) => values[row * width + column]);
}

/** The number after `key=` in the header, or after `key` alone. A spreadsheet may have split them. */
export function headerNumber(
  { header }: Pick<TextTable, 'header'>,
  key: string,
): number | undefined {
  const gap = '[\\t ,;"]*';
  const match = new RegExp(
    `\\b${key}\\b${gap}=?${gap}([-+]?[\\d.]+(?:,\\d+)?(?:e[-+]?\\d+)?)`,
    'i',
  );
  const text = match.exec(header)?.[1];
  return text === undefined ? undefined : parseNumber(text);
}
