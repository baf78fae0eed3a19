import { InputError, usableMemory } from '@ektlab/base';
import {
  isComment,
  isNumber,
  lineError,
  linesOfPieces,
  parseNumber,
  quote,
  splitCells,
  streamTable,
  type Line,
  type Table,
} from '@ektlab/io';
import { bisectRight, range } from 'd3-array';

/** Rows of finite numbers, all equally wide. */
export interface NumberTable {
  readonly path: string;
  /** The comments and titles above the first row. */
  readonly header: string;
  readonly width: number;
  readonly rows: number;
  valueAt(row: number, column: number): number;
  /** The line that a row stands on. */
  lineOf(row: number): number;
  /** The last row, if the file stops right after its last number. */
  readonly openRow?: Line;
}

const WANTED = 'Give an event of TRENTo, McDIPPER, KoMPoST, IP-Glasma or ektlab';
/** The rows are kept in blocks of about so many numbers, so that none is copied as the table grows. */
const BLOCK_NUMBERS = 2 ** 14;
/** A table of so many bytes fits anywhere. */
const SMALL_BYTES = 2 ** 26;

/** The event needs about as much again while it is taken from the table. */
function assertFits(path: string, line: Line, bytes: number): void {
  if (bytes <= usableMemory() / 2) return;
  throw new InputError(
    `${path} has more numbers than fit in half of the memory, at line ${line.number}. Give a coarser grid, or fewer slices.`,
  );
}

/**
 * A first row with a bad cell would pass for a title, and the rows that are left for another shape.
 * A few whole numbers are the table's sizes.
 */
function assertNoRowAbove({ path, above, delimiter, width, firstRows }: Table): void {
  const line = above.at(-1);
  if (!line || isComment(line) || width < 4) return;
  const cells = splitCells(line.text, delimiter).filter(Boolean);
  const areSizes = cells.length <= 4 && cells.every((cell) => /^\d+$/.test(cell));
  if (areSizes || cells.length > width + 1 || cells.filter(isNumber).length < width - 1) return;
  const other = cells.find((cell) => !isNumber(cell));
  const problem = other
    ? `${quote(other)} is not a number`
    : `it has ${cells.length} numbers, but line ${firstRows[0].number} has ${width}`;
  throw lineError(path, line, `${problem}. Correct the row or, if it is a title, start it with #.`);
}

interface TableOptions {
  readonly firstLine?: number;
  readonly signal?: AbortSignal;
  /** What a file with no numbers should have been. */
  readonly wanted?: string;
  /** The columns to keep, in their new order. The others may hold anything. All unless given. */
  readonly columnsIn?: (header: string, width: number) => readonly number[];
}

/** Only the numbers are kept, and never the whole text. */
export async function readNumberTable(
  path: string,
  text: AsyncIterable<string> | Iterable<string>,
  { firstLine, signal, wanted = WANTED, columnsIn }: TableOptions = {},
): Promise<NumberTable> {
  const blocks: Float64Array[] = [];
  /** The rows that follow a gap, and how many lines lie above each that are not rows. */
  const gaps = { rows: [] as number[], lines: [] as number[] };
  let [header, width, rows, blockRows, checkedBytes] = ['', 0, 0, 1, 0];
  let openRow: Line | undefined;

  function addBlock(line: Line): void {
    signal?.throwIfAborted();
    const bytes = blocks.push(new Float64Array(blockRows * width)) * blocks[0].byteLength;
    if (bytes > checkedBytes + SMALL_BYTES) assertFits(path, line, (checkedBytes = bytes));
  }

  await streamTable(path, linesOfPieces(path, text, firstLine), wanted, (table) => {
    assertNoRowAbove(table);
    header = table.above.map((line) => line.text).join('\n');
    const columns = columnsIn?.(header, table.width) ?? range(table.width);
    width = columns.length;
    blockRows = Math.ceil(BLOCK_NUMBERS / width);
    return (line, cells, numberAt) => {
      const start = (rows % blockRows) * width;
      if (start === 0) addBlock(line);
      const block = blocks[blocks.length - 1];
      for (let at = 0; at < width; at++) {
        const column = columns[at];
        // An event needs all its rows, so a line with a gap must not be commented out.
        const value = cells[column] === '' && !line.isOpen ? NaN : numberAt(column);
        if (!Number.isFinite(value)) {
          const problem = `column ${column + 1} is ${cells[column] ? quote(cells[column]) : 'empty'}`;
          throw lineError(path, line, `${problem}. Give a finite number, and 0 for an empty cell.`);
        }
        block[start + at] = value;
      }
      if (line.number - rows !== gaps.lines[gaps.lines.length - 1]) {
        gaps.rows.push(rows);
        gaps.lines.push(line.number - rows);
      }
      rows++;
      if (line.isOpen && line.text.endsWith(cells[width - 1])) openRow = line;
    };
  });
  return {
    path,
    header,
    width,
    rows,
    valueAt: (row, column) => blocks[(row / blockRows) | 0][(row % blockRows) * width + column],
    lineOf: (row) => row + gaps.lines[bisectRight(gaps.rows, row) - 1],
    openRow,
  };
}

/** The number after `key=` in the header, or after `key` alone. A spreadsheet may have split them. */
export function headerNumber(table: Pick<NumberTable, 'header'>, key: string): number | undefined {
  const gap = '[\\t ,;"]*';
  const number = '[-+]?[\\d.]+(?:,\\d+)?(?:[ed][-+]?\\d+)?';
  const field = new RegExp(`\\b${key}\\b${gap}=?${gap}(${number})`, 'i');
  return parseNumber(field.exec(table.header)?.[1] ?? '');
}
