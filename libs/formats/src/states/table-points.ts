import { InputError } from '@ektlab/base';
import {
  countLines,
  createNumberReader,
  findTable,
  isComment,
  lineError,
  linesOf,
  parseNumber,
  quote,
  rowsOf,
  splitCells,
  withoutCommentMark,
  type Line,
  type Row,
  type Table,
} from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import type { Column } from './columns.js';
import { MOST_POINTS, Points, type PointsOptions } from './points.js';
import { recordedInRow, type Recorded } from './recorded-physics.js';
import { assertMomentumComesFirst, assertNoStrayRow } from './table-doubts.js';
import { hasPlaceholders, headersIn, isNoTitle, startsTable, wordsOf } from './table-header.js';
import { findLayout, type Layout } from './table-layout.js';

const LONGEST_LINE = 10_000;
const WANTED = 'Give one line for each point, with the columns "p, f" or "p, cos_theta, phi, f"';
/** With this, solvers begin each state. It is in lower case, since T is a temperature. */
const TIME_LABEL = /^\s*(?:t|[Tt]ime|tau|τ)\s*=\s*([^\s,;]+)/;

function timeIn(line: Line): number | undefined {
  return parseNumber(TIME_LABEL.exec(withoutCommentMark(line))?.[1] ?? '');
}

function* shortLinesOf(path: string, text: string): Generator<Line> {
  for (const line of linesOf(text)) {
    if (line.text.length > LONGEST_LINE) {
      const problem = `it has more than ${LONGEST_LINE} characters`;
      throw lineError(path, line, `${problem}. Put each point on a line of its own.`);
    }
    yield line;
  }
}

/** Finds the table again where NumPy or pandas has written it in a form of its own. */
function tableIn(path: string, text: string, choice?: ColumnChoice): Table {
  const namesColumns = (line: Line): boolean =>
    hasPlaceholders(line) || headersIn(line, choice).some(isNoTitle);
  const find = (lines: Iterable<Line>, isHeader = namesColumns): Table =>
    findTable(path, lines, { wanted: WANTED, isHeader });
  const table = find(shortLinesOf(path, text));
  const { above, firstRows, delimiter, width } = table;
  const [first, second = [], third = []] = firstRows
    .slice(0, 3)
    .map((row) => splitCells(row.text, delimiter));

  // `savetxt(name, [p, f])` writes one long row of p over one of f.
  if (firstRows.length === 2 && width > 4 && second.length === first.length) {
    const { number } = firstRows[1];
    return find([...above, ...first.map((p, at) => ({ text: `${p} ${second[at]}`, number }))]);
  }
  // pandas numbers the columns that have no name. `0,1` could also be f(0) = 1, on even steps.
  const counts = first.slice(first[0] === '' ? 1 : 0).every((name, at) => name === String(at));
  const growth = (parseNumber(third[0] ?? '') ?? NaN) / (parseNumber(second[0] ?? '') ?? NaN);
  if (!counts || !(width > 2 || Math.abs(growth - 2) > 0.01)) return table;
  return find(shortLinesOf(path, text), ({ number }) => number === firstRows[0].number);
}

/** Refuses too many rows before they are parsed, unless they may be of several times. */
function assertRowCount({ path, above }: Table, { columns }: Layout, text: string): void {
  if ('t' in columns || above.some((line) => timeIn(line) !== undefined)) return;
  if (countLines(text, /[\r\n] {0,30}[-+.]?\d/g) > MOST_POINTS) {
    throw new InputError(`${path} has more than ${MOST_POINTS} points. Keep fewer.`);
  }
}

function addRows(points: Points, table: Table, layout: Layout): void {
  const { path, above } = table;
  const { columns, header, width } = layout;
  const numberIn = createNumberReader(path);
  const value = (row: Row, name: Column): number | undefined =>
    columns[name] === undefined ? undefined : numberIn(row, columns[name], name);
  const own = header ?? above.findLast((line) => startsTable(line, width));
  let time: number | undefined;

  for (const row of rowsOf(table, layout)) {
    for (const comment of row.comments) {
      time = timeIn(comment) ?? time;
      if (comment.number <= (own?.number ?? 0) || !startsTable(comment, width)) continue;
      if (own && wordsOf(comment).join() === wordsOf(own).join()) continue;
      const problem = `${quote(comment.text)} begins another table`;
      throw lineError(path, comment, `${problem}. Keep one table, under one header.`);
    }
    const p = value(row, 'p') ?? NaN;
    // f is often infinite at p = 0, which each program writes in its own way. gnuplot flags an
    // undefined value, and prints any number for it.
    const isAtZero = p === 0 && row.cells.length >= width;
    const isUndefined = isAtZero || (!header && row.cells[width - 1] === 'u');
    const f = isUndefined ? NaN : (value(row, 'f') ?? NaN);
    const [cosTheta, phi] = [value(row, 'cos_theta') ?? 0, value(row, 'phi') ?? 0];
    points.add(row.line.number, p, cosTheta, phi, f, value(row, 't') ?? time);
  }
}

/** Says what was assumed and what was passed over, so that it can be checked. */
function notesOn({ path, above }: Table, { header, isAssumed, columns }: Layout): string[] {
  const bare = above.filter(
    (line) => !isComment(line) && line !== header && !hasPlaceholders(line),
  );
  // A lone whole number is a count of rows.
  const numeric = bare.filter(
    ({ text }) => /^[\s"]*[-+.]?\d/.test(text) && !/^\s*\d+\s*$/.test(text),
  );
  const notes = numeric
    .slice(-3)
    .map(({ number, text }) => `${path}, line ${number}: ${quote(text)} is not read as a point.`);
  if (!isAssumed) return notes;

  const title = bare.findLast((line) => !numeric.includes(line));
  const skipped = title ? ` Line ${title.number}, ${quote(title.text)}, is taken as a title.` : '';
  const names = Object.keys(columns).join(', ');
  return [`${path} does not name its columns, so they are read as ${names}.${skipped}`, ...notes];
}

function recordedIn({ firstRows }: Table, { header, delimiter }: Layout): Recorded {
  const [names, cells] = [header, firstRows[0]].map((line) =>
    splitCells(line?.text ?? '', delimiter),
  );
  const row = names.map((name, at) => [name, parseNumber(cells[at] ?? '') ?? cells[at]]);
  return recordedInRow(Object.fromEntries(row));
}

/** The points of a text table. */
export function readTablePoints(
  path: string,
  text: string,
  { time, choice }: PointsOptions,
): Points {
  const table = tableIn(path, text, choice);
  const layout = findLayout(table, choice);
  assertRowCount(table, layout, text);

  const points = new Points(path, 'line', time);
  addRows(points, table, layout);
  points.finish();
  points.recorded = recordedIn(table, layout);
  points.notes.push(...notesOn(table, layout));
  if (!choice && points.hasOneDirection()) {
    if (layout.isAssumed) assertMomentumComesFirst(points);
    assertNoStrayRow(points);
  }
  return points;
}
