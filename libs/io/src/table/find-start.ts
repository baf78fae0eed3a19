// Where the titles and parameters above a table end, and its rows begin.
import { delimiterOf, splitCells } from './cells.js';
import { isComment, type Line } from './lines.js';
import { isNumber } from './numbers.js';

/** Fewer rows than this above a header are parameters. */
const LEAST_ROWS = 4;
const ASSIGNMENT = /^\s*\p{L}[\w ]*=/u;

const cellsOf = ({ text }: Line): string[] => splitCells(text, delimiterOf(text));

/** A row may also hold text: under a header, or if the next line has its numbers in the same places. */
function isRow(line: Line, next: Line | undefined, hasHeader: boolean): boolean {
  const cells = cellsOf(line);
  const numbers = cells.filter(isNumber).length;
  if (hasHeader && cells.length > 1 && isNumber(cells[0])) return true;
  if (numbers < 2 || ASSIGNMENT.test(line.text)) return false;
  if (hasHeader || numbers === cells.filter(Boolean).length) return true;
  return next !== undefined && cellsOf(next).map(isNumber).join() === cells.map(isNumber).join();
}

/** Programs start with the sizes of the table, as in `32 25`, which has not the width of its rows. */
function holdsSizes(rows: readonly Line[], hasHeader: boolean): boolean {
  const [first, second, third] = rows.slice(0, 3).map(cellsOf);
  if (!third || third.length !== second.length || first.length === second.length) return false;
  return (hasHeader ? first : first.slice(0, 1)).every((cell) => /^\d+$/.test(cell));
}

export function firstRowIn(
  head: readonly Line[],
  isHeader: (line: Line) => boolean,
): Line | undefined {
  const bare = head.filter((line) => !isComment(line));
  let header: Line | undefined;
  let [start, run, at] = [-1, 0, -1];
  for (const line of head) {
    if (run === LEAST_ROWS) break;
    if (line === bare[at + 1]) at++;
    if (!header && isHeader(line)) [header, start, run] = [line, -1, 0];
    else if (line === bare[at]) {
      run = isRow(line, bare[at + 1], header !== undefined) ? run + 1 : 0;
      if (run > 0 && start < 0) start = at;
    }
  }
  if (start < 0) return undefined;
  if (holdsSizes(bare.slice(start), header !== undefined)) return bare[start + 1];

  // `0.5, n/a` and `NA, 1.5` are rows with a fault, while `Run 5` is a title.
  const delimiter = delimiterOf(bare[start].text);
  const width = cellsOf(bare[start]).length;
  const isFaultyRow = (line: Line): boolean => {
    const cells = splitCells(line.text, delimiter);
    if (cells.length !== width || !cells.some(isNumber) || ASSIGNMENT.test(line.text)) return false;
    if (header) return line.number > header.number;
    return /[\d#]|^$/.test(cells[0]) || cells.some((cell) => /^[-+]?\d+[.,]\d/.test(cell));
  };
  return bare[bare.slice(0, start).findLastIndex((line) => !isFaultyRow(line)) + 1];
}
