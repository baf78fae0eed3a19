import { InputError } from '@ektlab/base';
import {
  countLines,
  findTable,
  isComment,
  lineError,
  linesOf,
  parseNumber,
  quote,
  readRows,
  splitCells,
  withoutCommentMark,
  type Line,
  type RowVisitor,
  type Table,
} from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import { MOST_POINTS, Points, type PointsOptions } from './points.js';
import { recordedInTable } from './recorded-physics.js';
import { assertUnambiguous } from './table-doubts.js';
import { hasPlaceholders, headersIn, startsTable, wordsOf } from './table-header.js';
import { findLayout, firstNumbers, type StateTable } from './table-layout.js';

const LONGEST_LINE = 10_000;
const WANTED = 'Give one line for each point, with the columns "p, f" or "p, cos_theta, phi, f"';
/** With this, solvers begin each state. It is in lower case, since T is a temperature. */
const TIME_LABEL = /^\s*(?:t|[Tt]ime|tau|τ)\s*=\s*([^\s,;]+)/;

function timeIn(line: Line): number | undefined {
  return parseNumber(TIME_LABEL.exec(withoutCommentMark(line))?.[1] ?? '');
}

function* shortLinesOf(path: string, text: string): Generator<Line> {
  for (const line of linesOf(text)) {
    if (line.text.length <= LONGEST_LINE) yield line;
    else throw lineError(path, line, `it has more than ${LONGEST_LINE} characters. ${WANTED}.`);
  }
}

/** Finds the table again where NumPy or pandas has written it in a form of its own. */
function tableIn(path: string, text: string, choice?: ColumnChoice): Table {
  const isHeader = (line: Line): boolean =>
    hasPlaceholders(line) || headersIn(line, choice).some(({ mayBeTitle }) => !mayBeTitle);
  const table = findTable(path, shortLinesOf(path, text), WANTED, isHeader);
  const { above, firstRows, delimiter, width } = table;
  const { number } = firstRows[0];
  const [first, second] = firstRows.slice(0, 2).map((row) => splitCells(row.text, delimiter));

  // `savetxt(name, [p, f])` writes one long row of p over one of f.
  if (firstRows.length === 2 && width > 4 && second.length === first.length) {
    const rows = first.map((p, at) => ({ text: `${p} ${second[at]}`, number }));
    return findTable(path, [...above, ...rows], WANTED, isHeader);
  }
  // pandas numbers the columns that have no name. `0,1` could also be f(0) = 1, on even steps.
  if (!first.slice(first[0] === '' ? 1 : 0).every((name, at) => name === String(at))) return table;
  const [, step, twoSteps] = firstNumbers(table, 0);
  if (width === 2 && !(Math.abs(twoSteps / step - 2) > 0.01)) return table;
  return findTable(path, shortLinesOf(path, text), WANTED, (line) => line.number === number);
}

function addRows(points: Points, table: StateTable): void {
  const { path, above, header, width } = table;
  const { p = 0, cos_theta: cosTheta, phi, f = 0, f_q: fq, t } = table.columns;
  const own = header ?? above.findLast((line) => startsTable(line, width));
  let time: number | undefined;
  /** One that no row follows is a footer. */
  let otherHeader: Line | undefined;

  function onComment(line: Line): void {
    time = timeIn(line) ?? time;
    const isOwn = own && (line.number < own.number || wordsOf(line).join() === wordsOf(own).join());
    if (!isOwn && startsTable(line, width)) otherHeader ??= line;
  }

  const onRow: RowVisitor = (line, cells, numberAt) => {
    if (otherHeader) {
      const problem = `${quote(otherHeader.text)} begins another table`;
      throw lineError(path, otherHeader, `${problem}. Keep one table, under one header.`);
    }
    const momentum = numberAt(p, 'p');
    // f is often infinite at p = 0, which each program writes in its own way. gnuplot flags an
    // undefined value, and prints any number for it.
    const isUndefined =
      (momentum === 0 && cells.length >= width) || (!header && cells[width - 1] === 'u');
    const occupancyAt = (cell: number, name: string): number =>
      isUndefined ? NaN : numberAt(cell, name);
    points.add(
      line.number,
      momentum,
      cosTheta === undefined ? 0 : numberAt(cosTheta, 'cos_theta'),
      phi === undefined ? 0 : numberAt(phi, 'phi'),
      occupancyAt(f, 'f'),
      fq === undefined ? undefined : occupancyAt(fq, 'f_q'),
      t === undefined ? time : numberAt(t, 't'),
    );
  };
  readRows(table, onRow, onComment);
}

/** Says what was assumed and what was passed over, so that it can be checked. */
function notesOn({ path, above, header, columns }: StateTable, isAssumed: boolean): string[] {
  const bare = above.filter((own) => !isComment(own) && own !== header && !hasPlaceholders(own));
  // A lone whole number is a count of rows.
  const numeric = bare.filter(({ text }) => /^(?!\s*\d+\s*$)[\s"]*[-+.]?\d/.test(text));
  const notes = numeric
    .slice(-3)
    .map(({ number, text }) => `${path}, line ${number}: ${quote(text)} is not read as a point.`);
  if (!isAssumed) return notes;

  const title = bare.findLast((line) => !numeric.includes(line));
  const skipped = title ? ` Line ${title.number}, ${quote(title.text)}, is taken as a title.` : '';
  const names = Object.keys(columns).join(', ');
  return [`${path} does not name its columns, so they are read as ${names}.${skipped}`, ...notes];
}

/** The points of a text table. */
export function readTablePoints(path: string, text: string, options: PointsOptions): Points {
  const { time, choice } = options;
  const table = findLayout(tableIn(path, text, choice), choice);
  const hasTimes = 't' in table.columns || table.above.some((line) => timeIn(line) !== undefined);
  // Too many rows are refused before they are parsed.
  if (!hasTimes && countLines(text, /[\r\n] {0,30}[-+.]?\d/g) > MOST_POINTS) {
    throw new InputError(`${path} has more than ${MOST_POINTS} points. Keep fewer.`);
  }

  const points = new Points(path, 'line', text.length, time);
  addRows(points, table);
  points.finish();
  points.recorded = recordedInTable(table);
  const isAssumed = !choice && !table.header;
  points.notes.push(...notesOn(table, isAssumed));
  if (!choice) assertUnambiguous(points, isAssumed);
  return points;
}
