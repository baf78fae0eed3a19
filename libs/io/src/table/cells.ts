import { CsvError, parse } from 'csv-parse/sync';
import { withoutTrailingComment } from './comments.js';

/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = [';', '|', '\t', ',', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** Fortran's fixed widths leave no space before a minus sign: 0.100E+00-0.500E+00. */
const GAP = /\s+|(?<=\d)(?=-\d*\.\d)/;

function splitQuoted(line: string, delimiter: Delimiter): string[] {
  try {
    return parse(line, { delimiter, trim: true, relax_quotes: true })[0];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // A quote that encloses no cell, as in a title, is a character like any other.
    return line.split(delimiter);
  }
}

/** The cells of a line, trimmed and without their quotes. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  // Few lines have quotes, and setting up the parser costs more than all else in reading a row.
  const hasQuotes = line.includes('"');
  if (delimiter === ' ') {
    const words = line.trim().split(GAP);
    return hasQuotes ? splitQuoted(words.join(' '), ' ') : words;
  }
  const cells = hasQuotes ? splitQuoted(line, delimiter) : line.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** The number of cells up to the last that is filled. Spreadsheets pad rows with empty ones. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** What separates the cells of a row of numbers. */
export function delimiterOf(row: string): Delimiter {
  const unquoted = row.replace(/"[^"]*"/g, '"').trim();
  if (unquoted.includes(';')) return ';';
  if (unquoted.includes('|')) return '|';
  if (!unquoted.includes(',')) return ' ';

  // In `0,1 0,5` the commas are decimal; in `0.1, 0.5` and `0.1,0.5` they separate.
  const hasSpaces = /\s/.test(unquoted);
  const hasSpaceBesideComma = /,\s|\s,/.test(unquoted);
  return hasSpaces && !hasSpaceBesideComma ? ' ' : ',';
}

/** The cells of a line that is taken on its own, as a row of numbers. */
export function rowCells(line: string): string[] {
  const row = withoutTrailingComment(line);
  return splitCells(row, delimiterOf(row));
}
