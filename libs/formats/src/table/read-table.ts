import { statSync } from 'node:fs';
import { InputError } from '@ektlab/base';
import {
  rowCells,
  splitCells,
  isBlank,
  isComment,
  timeIn,
  countNumericLines,
  lineError,
  quote,
  readLines,
  isNumber,
  parseNumber,
  type Line,
} from '@ektlab/io';
import { MOST_POINTS, Points, type PointsOptions } from '../points/points.js';
import { recordedInRow, type Recorded } from '../points/recorded-physics.js';
import { assertMomentumComesFirst, withRowsAsColumns } from './column-order.js';
import { wordsOf } from './labels.js';
import { findLayout, type Layout, type TableHead } from './layout.js';
import { withListsAsRows } from './nested-lists.js';
import { withoutFrames } from './printouts.js';
import { createRowReader } from './rows.js';
import { assertNoStrayRow } from './stray-rows.js';
import { findTableStart, isLabel } from './table-start.js';

const LONGEST_PREAMBLE = 1000;
/** Enough rows to see a second cos θ after the longest axis in p. */
const HEAD_LINES = LONGEST_PREAMBLE + 1100;

/** Takes lines that are not blank, and leaves `lines` open to go on. */
function take(lines: Iterator<Line>, count: number): Line[] {
  const taken: Line[] = [];
  while (taken.length < count) {
    const { done, value } = lines.next();
    if (done) break;
    if (!isBlank(value.text)) taken.push(value);
  }
  return taken;
}

function assertHasTable(path: string, lines: readonly Line[], start: number): void {
  if (start >= 0 && start <= LONGEST_PREAMBLE) return;
  if (lines.length > LONGEST_PREAMBLE) {
    const problem = `no row of numbers is among the first ${LONGEST_PREAMBLE} lines`;
    throw lineError(path, lines[LONGEST_PREAMBLE], `${problem}. Shorten the text above the table.`);
  }
  throw new InputError(
    `${path} has no row of numbers with two columns or more. Give one line for each point, with ` +
      'the columns "p, f" or "p, cos_theta, phi, f". If other columns hold text, add --columns.',
  );
}

/** Refuses too many rows before they are parsed. A pipe has no size, and meets the limit later. */
function assertRowCount(path: string): void {
  const shortestRow = '1 1\n'.length;
  if (statSync(path).size <= shortestRow * MOST_POINTS) return;
  if (countNumericLines(path) > MOST_POINTS) {
    throw new InputError(`${path} has more than ${MOST_POINTS} points. Keep fewer.`);
  }
}

/** Says what was assumed and what was passed over, so that it can be checked. */
function describeAssumptions({ path, above }: TableHead, layout: Layout): string[] {
  const bare = above.filter((line) => !isComment(line.text) && line !== layout.header);
  const isCount = (line: Line): boolean => /^\s*\d+\s*$/.test(line.text);
  const numeric = bare.filter((line) => !isCount(line) && isNumber(rowCells(line.text)[0]));
  const notes = numeric
    .slice(-3)
    .map(({ number, text }) => `${path}, line ${number}: ${quote(text)} is not read as a point.`);
  if (!layout.isAssumed) return notes;

  const title = bare.findLast((line) => !numeric.includes(line) && !isLabel(line));
  const skipped = title ? ` Line ${title.number}, ${quote(title.text)}, is taken as a title.` : '';
  const names = Object.keys(layout.columns).join(', ');
  return [`${path} does not name its columns, so they are read as ${names}.${skipped}`, ...notes];
}

/** Gives a function for every line after the header. Comments there may set a time, or end the table. */
function createBodyReader(points: Points, head: TableHead, layout: Layout): (line: Line) => void {
  const readRow = createRowReader(points, layout);
  // Files that were joined end to end repeat their header, and so do gnuplot's blocks.
  const own = layout.header ?? head.above.findLast(isLabel);
  const ownWords = own && wordsOf(own).join();
  const belowHeader = head.above.filter(({ number }) => number > (own?.number ?? Infinity));
  let otherLabel = belowHeader.find((line) => isComment(line.text) && isLabel(line));
  let time = head.above.map(({ text }) => timeIn(text)).findLast((t) => t !== undefined);
  let lastComment: string | undefined;

  return (line) => {
    if (isBlank(line.text) || line.text === own?.text) return;
    if (isComment(line.text)) {
      if (line.text === lastComment) return;
      lastComment = line.text;
      time = timeIn(line.text) ?? time;
      if (isLabel(line) && wordsOf(line).join() !== ownWords) otherLabel ??= line;
    } else if (otherLabel) {
      const problem = `${quote(otherLabel.text)} begins another table`;
      throw lineError(head.path, otherLabel, `${problem}. Keep one table, under one header.`);
    } else readRow(line, time);
  };
}

function recordedIn({ rows }: TableHead, { header, delimiter }: Layout): Recorded {
  const [names, cells] = [header, rows[0]].map((line) => splitCells(line?.text ?? '', delimiter));
  const row = names.map((name, at) => [name, parseNumber(cells[at] ?? '') ?? cells[at]]);
  return recordedInRow(Object.fromEntries(row));
}

function readPoints(path: string, lines: Generator<Line>, options: PointsOptions): Points {
  const { time, choice } = options;
  const first = withRowsAsColumns(take(lines, HEAD_LINES));
  const start = findTableStart(first, choice);
  assertHasTable(path, first, start);

  const [above, body] = [first.slice(0, start), first.slice(start)];
  const head = { path, above, rows: body.filter(({ text }) => !isComment(text)) };
  const layout = findLayout(head, choice);
  const hasTimes = 't' in layout.columns || above.some(({ text }) => timeIn(text) !== undefined);
  if (!hasTimes) assertRowCount(path);

  const points = new Points(path, 'line', time);
  const readLine = createBodyReader(points, head, layout);
  for (const line of body) readLine(line);
  for (const line of lines) readLine(line);
  points.finish();
  points.recorded = recordedIn(head, layout);

  points.notes.push(...describeAssumptions(head, layout));
  if (points.hasOneDirection()) {
    if (layout.isAssumed) assertMomentumComesFirst(points);
    assertNoStrayRow(points);
  }
  return points;
}

/** The points of a text table. */
export function readTable(path: string, options: PointsOptions = {}): Points {
  const lines = withListsAsRows(withoutFrames(readLines(path)));
  try {
    return readPoints(path, lines, options);
  } finally {
    lines.return(undefined);
  }
}
