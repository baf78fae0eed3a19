import {
  countLines,
  findTable,
  lineError,
  linesOf,
  parseNumber,
  quote,
  readRows,
  type Line,
} from '@ektlab/io';

/** Rows of finite numbers, all equally wide. */
export interface NumberTable {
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

const WANTED = 'Give an event of TRENTo, KoMPoST, IP-Glasma or ektlab';

export function readNumberTable(path: string, text: string, firstLine = 1): NumberTable {
  const table = findTable(path, linesOf(text, firstLine), WANTED);
  const { width } = table;
  // A number and its delimiter take two characters or more.
  const values = new Float64Array(Math.min((countLines(text) + 1) * width, text.length / 2 + 1));
  const lines: number[] = [];
  let openRow: Line | undefined;

  readRows(table, (line, cells, numberAt) => {
    for (let column = 0; column < width; column++) {
      // An event needs all its rows, so a line with a gap must not be commented out.
      const value = cells[column] === '' && !line.isOpen ? NaN : numberAt(column);
      if (!Number.isFinite(value)) {
        const problem = `column ${column + 1} is ${cells[column] ? quote(cells[column]) : 'empty'}`;
        throw lineError(path, line, `${problem}. Give a finite number, and 0 for an empty cell.`);
      }
      values[lines.length * width + column] = value;
    }
    lines.push(line.number);
    if (line.isOpen && line.text.endsWith(cells[width - 1])) openRow = line;
  });
  const header = table.above.map((line) => line.text).join('\n');
  return { path, header, width, values: values.subarray(0, lines.length * width), lines, openRow };
}

export function columnOf({ values, width, lines }: NumberTable, column: number): Float64Array {
  return new Float64Array(lines.length).map((_, row) => values[row * width + column]);
}

/** The number after `key=` in the header, or after `key` alone. A spreadsheet may have split them. */
export function headerNumber(table: Pick<NumberTable, 'header'>, key: string): number | undefined {
  const gap = '[\\t ,;"]*';
  const number = '[-+]?[\\d.]+(?:,\\d+)?(?:[ed][-+]?\\d+)?';
  const field = new RegExp(`\\b${key}\\b${gap}=?${gap}(${number})`, 'i');
  return parseNumber(field.exec(table.header)?.[1] ?? '');
}
