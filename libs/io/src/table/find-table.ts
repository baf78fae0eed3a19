import { InputError } from '@ektlab/base';
import { delimiterOf, filledWidth, splitCells, type Delimiter } from './cells.js';
import { isComment, lineError, type Line } from './lines.js';
import { isNumber } from './numbers.js';
import { bareLines } from './printouts.js';

/** A table whose start has been found. */
export interface Table {
  readonly path: string;
  /** The comments, titles and lines of parameters above the first row. */
  readonly above: readonly Line[];
  /** The first thousand rows or more. */
  readonly firstRows: readonly Line[];
  /** Those of the first row. */
  readonly delimiter: Delimiter;
  readonly width: number;
  /** The lines from the first row on. They can be read once. */
  body(): Generator<Line>;
}

const MOST_LINES_ABOVE = 1000;
const HEAD_LINES = MOST_LINES_ABOVE + 1100;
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
  const sizes = hasHeader ? first : first.slice(0, 1);
  const isApart = third?.length === second?.length && first.length !== second?.length;
  return third !== undefined && isApart && sizes.every((cell) => /^\d+$/.test(cell));
}

function firstRowIn(head: readonly Line[], isHeader: (line: Line) => boolean): Line | undefined {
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
  const width = splitCells(bare[start].text, delimiter).length;
  const isFaultyRow = (line: Line): boolean => {
    const cells = splitCells(line.text, delimiter);
    if (cells.length !== width || !cells.some(isNumber) || ASSIGNMENT.test(line.text)) return false;
    if (header) return line.number > header.number;
    return /[\d#]|^$/.test(cells[0]) || cells.some((cell) => /^[-+]?\d+[.,]\d/.test(cell));
  };
  return bare[bare.slice(0, start).findLastIndex((line) => !isFaultyRow(line)) + 1];
}

/** Finds the first row. `wanted` tells a user whose file has none what to give instead. */
export function findTable(
  path: string,
  lines: Iterable<Line>,
  { wanted, isHeader = () => false }: { wanted: string; isHeader?: (line: Line) => boolean },
): Table {
  const rest = bareLines(lines);
  const head: Line[] = [];
  for (let next; head.length < HEAD_LINES && !(next = rest.next()).done;) head.push(next.value);

  const first = firstRowIn(head, isHeader);
  const start = first ? head.indexOf(first) : head.length;
  if (start > MOST_LINES_ABOVE) {
    const problem = `no row of numbers is among the first ${MOST_LINES_ABOVE} lines`;
    throw lineError(path, head[MOST_LINES_ABOVE], `${problem}. Shorten the text above the table.`);
  }
  if (!first) {
    throw new InputError(`${path} has no row of numbers with two columns or more. ${wanted}.`);
  }
  const delimiter = delimiterOf(first.text);
  return {
    path,
    above: head.slice(0, start),
    firstRows: head.slice(start).filter((line) => !isComment(line)),
    delimiter,
    width: filledWidth(splitCells(first.text, delimiter)),
    *body() {
      yield* head.slice(start);
      yield* rest;
    },
  };
}
