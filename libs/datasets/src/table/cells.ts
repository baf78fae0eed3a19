/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = [';', '|', '\t', ',', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const COMMENT_MARK = /^\s*"?(?:[#%!]+|\/\/)/;
/** A row whose first cell is #N/A, #DIV/0! or #NAME? in any language: no comment. */
const SPREADSHEET_ERROR = /^\s*"?#(?:N\/?[ADV]|[\p{Lu}/0¡¿]+[!?])"?[\s,;|]+"?[-+.\d#]/u;
const QUOTED = /"[^"]*"/g;

export function isComment(line: string): boolean {
  return COMMENT_MARK.test(line) && !SPREADSHEET_ERROR.test(line);
}

export function withoutCommentMark(line: string): string {
  return line.replace(COMMENT_MARK, '');
}

/** Empty, or what a spreadsheet leaves of an empty row, or a rule under a header. */
export function isBlank(line: string): boolean {
  return /^[\s,;|"`=:+-]*$/.test(line);
}

/** Drops a comment that follows the cells. A # inside a cell stays, as in #N/A or 1.#INF. */
export function withoutTrailingComment(line: string): string {
  if (!line.includes('#')) return line;
  const masked = line.replace(QUOTED, (quoted) => '"'.repeat(quoted.length));
  const start = masked.search(/(?<!#)#(?![A-Z]{3}|N\/A|###)/);
  return start < 0 ? line : line.slice(0, start);
}

/** The cells of a line, trimmed and without their quotes. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const split = (text: string): string[] =>
    delimiter === ' ' ? text.trim().split(/\s+/) : text.split(delimiter);
  if (!line.includes('"')) return split(line).map((cell) => cell.trim());
  const quoted: string[] = [];
  const masked = line.replace(QUOTED, (text) => `\0${quoted.push(text.slice(1, -1)) - 1}\0`);
  return split(masked).map((cell) =>
    cell.replace(/\0(\d+)\0/g, (_, index: string) => quoted[Number(index)]).trim(),
  );
}

/** What separates the cells of a row of numbers. In `0,1 0,5` the commas are decimal. */
export function delimiterOf(row: string): Delimiter {
  const bare = row.replace(QUOTED, '"').trim();
  if (bare.includes(';')) return ';';
  if (bare.includes('|')) return '|';
  if (/,\s|\s,/.test(bare)) return ',';
  return bare.includes(',') && !/\s/.test(bare) ? ',' : ' ';
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The number in a cell, NaN and infinities included, or `undefined` if it holds none. */
export function parseNumber(cell: string): number | undefined {
  if (PLAIN.test(cell)) return Number(cell);
  const plain = cell
    .replaceAll('−', '-')
    .replace(',', '.')
    .replace(/[dq]|\*\^/i, 'e')
    // Fortran drops the letter from an exponent of three digits.
    .replace(/(?<=\.\d{1,40})(?=[+-]\d{3}$)/, 'e');
  if (PLAIN.test(plain)) return Number(plain);
  if (/^[+-]?inf(inity)?$/i.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(cell) ? NaN : undefined;
}
