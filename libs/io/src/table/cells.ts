import { CsvError, parse } from 'csv-parse/sync';
import { isNumber } from './numbers.js';

/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = [';', '|', ',', ' ', '\t'] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** Fortran's fixed widths leave no space before a minus sign: 0.100E+00-0.500E+00. */
const TOUCHING = /(\d)(-\d*\.)(?=\d)/g;
/** Quoted text, which is passed over; a # that is no part of #N/A, 1.#INF or ####; Fortran's !. */
const QUOTED_OR_COMMENT = /"[^"]*"|(?<!#)#(?![A-Z]{3}|N\/A|###)|(?<=\s)!/g;

function withoutTrailingComment(text: string): string {
  if (!text.includes('#') && !text.includes('!')) return text;
  const mark = [...text.matchAll(QUOTED_OR_COMMENT)].find(([found]) => !found.startsWith('"'));
  return text.slice(0, mark?.index);
}

/** The cells of a line up to any comment, trimmed and without their quotes. */
export function splitCells(text: string, delimiter: Delimiter): string[] {
  const row = withoutTrailingComment(text);
  const cells =
    delimiter === ' '
      ? (row.replace(TOUCHING, '$1 $2').match(/\S+/g) ?? [''])
      : row.split(delimiter);
  // With no quotes csv-parse gives the same cells, and takes five times as long.
  if (row.includes('"')) {
    try {
      const [quoted] = parse(cells.join(delimiter), { delimiter, trim: true, relax_quotes: true });
      return quoted.map((cell) => cell.trim());
    } catch (error) {
      // A quote that encloses no cell, as in a title, is a character like any other.
      if (!(error instanceof CsvError)) throw error;
    }
  }
  return delimiter === ' ' ? cells : cells.map((cell) => cell.trim());
}

/** The number of cells up to the last that is filled. Spreadsheets pad rows with empty ones. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** What leaves the largest share of a row's cells as numbers: in `0,1 0,5` the commas are decimal. */
export function delimiterOf(text: string): Delimiter {
  if (!/[;|,\t]/.test(text)) return ' ';
  const shares = DELIMITERS.map((delimiter) => {
    const filled = splitCells(text, delimiter).filter(Boolean);
    return filled.length > 1 ? filled.filter(isNumber).length / filled.length : -1;
  });
  return DELIMITERS[shares.indexOf(Math.max(...shares))];
}
