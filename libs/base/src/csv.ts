// Apart from base's own index, so that a thread does not load the library.
import { stringify } from 'csv-stringify/sync';

/**
 * Where a spreadsheet may begin a formula: at the start of a cell, and after a semicolon, since
 * one that is set to split at semicolons ignores our quotes. Spaces and quotes may come between.
 */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Numbers stay numbers. Text keeps to one line, and gets an apostrophe before any formula. */
function cellOf(value: unknown): string | number {
  if (value === null || value === undefined) return '';
  if (typeof value === 'number') return value;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ').replace(FORMULA_START, "$1'");
}

/** Rows of plain data as CSV, in which a user's text stays text. */
export function csvOf(rows: readonly (readonly unknown[])[]): string {
  return stringify(rows.map((cells) => cells.map(cellOf)));
}
