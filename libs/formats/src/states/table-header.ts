// What the lines above a table say about its columns.
import {
  DELIMITERS,
  isComment,
  isNumber,
  splitCells,
  withoutCommentMark,
  type Delimiter,
  type Line,
  type Table,
} from '@ektlab/io';
import { indexOfName, type ColumnChoice } from './column-choice.js';
import { columnNamed, columnsNamed, type Column } from './columns.js';

/** A line, read as the names of columns. */
export interface Header {
  readonly line: Line;
  readonly delimiter: Delimiter;
  readonly names: readonly string[];
  /** The column in each cell: what the user chose or, failing that, what its name says. */
  readonly under: readonly (Column | undefined)[];
  /** A title may hold the words p and f too. */
  readonly mayBeTitle: boolean;
}

const LEADING_LABEL = /^\s*(columns?|fields|variables)\s*[:=]/i;
/** `1:p`, `1. p`, `(1) p` or `[1]=p`, in a line that starts so. */
const COLUMN_NUMBER = /(?<=^|[\s,;])(?:\d+[:.=)]|\(\d+\)|\[\d+\]=?) ?(?=[\p{L}|$\\])/gu;
const FIRST_COLUMN_NUMBER = /^\s*[([]?[01][:.=)\]]/;
/** Brackets, which may hold one more pair, as in `f(p, cos(theta))`. */
const UNIT_OR_ARGUMENT = / ?(\((?:[^()]|\([^()]*\))*\)|\[(?:[^[\]]|\[[^[\]]*\])*\])/g;
/** `# column 2: f`, or Grace's `@ yaxis label "f"`. */
const ONE_COLUMN =
  /^\s*(?:(?:col(?:umn)?\.?\s*)?(\d+)\s*[:=.)]|([xy])axis\s+label)\s*"?([^\d\s"][^"]*)/i;
/** What programs call a column that was given no name: x, y, V1, Column3, and gnuplot's `ylow`. */
const PLACEHOLDER = /^([xyz](low|high|delta)?|type|(v|x|c|col|column|var|field)[ _]?\d+)$/i;
/** ln f, δf, p²f, f·p, df/dt, dN/dp, f/f_eq and the like. */
const FUNCTION_OF_F =
  /(\b(log\d*|ln|lg|delta)|[δΔ])[ _([]*f\b|\bp(\^\d|\*\*\d|\d|[²³⁴])[\s*·]*f\b|\bp\s*[*·]\s*f\b|\bf(\(\w\))?\s*([*·]\s*p\b|[/-]\s*f)|\bd[fne]\s*\/?\s*d[tpk\d^]/i;
const SMALL_WORD = /^(a[st]|of|in|is|on|to|by|the|for|from|with|and|vs\.?|versus|against)$/i;
const TITLE_WORD =
  /^(gluons?|plasma|data|table|state|run|results?|output|input|initial|final|thermal|test|sample|example|report|export|function|file|comment|title|my|bose.*|sheet\d*)$/i;

/** Closes up `p [GeV]`, `f(p, t)` and `cos theta`, so that no delimiter splits a name. */
function namesText(line: Line): string {
  const text = withoutCommentMark(line).replace(LEADING_LABEL, '');
  return (FIRST_COLUMN_NUMBER.test(text) ? text.replace(COLUMN_NUMBER, '') : text)
    .replace(UNIT_OR_ARGUMENT, (_, brackets: string) => brackets.replace(/[\s,;]/g, ''))
    .replace(/\b(cos) (?=theta|θ)/i, '$1');
}

export function wordsOf(line: Line): string[] {
  return splitCells(namesText(line).replace(/[,;"]|(?<!\S)\|(?!\S)/g, ' '), ' ');
}

/** A number, `lambda = 10`, `type: matrix` or Grace's `@type xy`, but not `n(t=0)`. */
function givesValues(line: Line): boolean {
  const isValue = (word: string): boolean => isNumber(word) || /^[^([]*[=<>:]/.test(word);
  return /^\s*@/.test(line.text) || wordsOf(line).some(isValue);
}

const isSentence = (line: Line): boolean =>
  givesValues(line) || wordsOf(line).some((word) => SMALL_WORD.test(word));
const hasTitleWord = (line: Line): boolean => wordsOf(line).some((word) => TITLE_WORD.test(word));

export function hasPlaceholders(line: Line): boolean {
  const words = wordsOf(line);
  return words.length > 1 && words.every((word) => PLACEHOLDER.test(word));
}

/** Adds a comment that lists the columns, if there are comments that describe one each. */
export function withJoinedHeader(lines: readonly Line[]): readonly Line[] {
  const names: string[] = [];
  let number = 0;
  for (const line of lines.filter(isComment)) {
    const [, position, axis, name] = ONE_COLUMN.exec(withoutCommentMark(line)) ?? [];
    if (Number(position ?? ' xy'.indexOf(axis)) !== names.length + 1) continue;
    names.push(name.split(/\s+in\s|[,;](?![^()]*\))/)[0].trim());
    ({ number } = line);
  }
  return names.length > 1 ? [...lines, { text: `# ${names.join('; ')}`, number }] : lines;
}

/** The ways to split a line that find p, f and every chosen column in it. */
export function headersIn(line: Line, choice: ColumnChoice = new Map()): Header[] {
  const wanted: Column[] = ['p', 'f', ...choice.keys()];
  return DELIMITERS.flatMap((delimiter) => {
    const names = splitCells(namesText(line), delimiter);
    const under = columnsNamed(names).map((own) => (own && choice.has(own) ? undefined : own));
    for (const [column, place] of choice) {
      const cell = typeof place === 'number' ? place : indexOfName(names, place);
      if (cell in names) under[cell] = column;
    }
    if (!wanted.every((column) => under.includes(column))) return [];
    // Columns that are chosen by position are found in a row of numbers too.
    if (isNumber(names[under.indexOf('p')])) return [];
    const isFreeText = delimiter === ' ' || isComment(line);
    const mayBeTitle = isFreeText && (isSentence(line) || hasTitleWord(line));
    return { line, delimiter, names, under, mayBeTitle };
  });
}

/** Whether a line has one name for each column, as in `p dfdt`, `t energy` or `f p`. */
export function startsTable(line: Line, width: number): boolean {
  const words = wordsOf(line);
  const [first, ...others] = words.map(columnNamed);
  const isColumn = first === 'f' ? others.some(Boolean) : first !== undefined;
  return words.length === width && isColumn && !isSentence(line);
}

/** Above columns that are not named p and f, the line that may call them something else. */
export function otherLabelIn({ above, delimiter }: Table, width: number): Line | undefined {
  const placeholders = above.findLastIndex(hasPlaceholders);
  return above.findLast((line, at) => {
    const words = wordsOf(line);
    const [first, second = 'distribution'] = words;
    const startsWithAxis =
      ['p', 't'].includes(columnNamed(first) ?? '') && !/^distribution$/i.test(second);
    if (FUNCTION_OF_F.test(line.text) || (startsWithAxis && !isSentence(line))) return true;
    if (at <= placeholders || givesValues(line)) return false;

    const cells = splitCells(namesText(line), delimiter).filter(Boolean);
    if (delimiter !== ' ' && cells.length === width) {
      // Between delimiters, a name may be several words, as in `energy in GeV, counts`.
      return words.length === width || (at === above.length - 1 && !hasTitleWord(line));
    }
    const mayBeNames = (delimiter === ' ' || isComment(line)) && !isSentence(line);
    return mayBeNames && words.length === width && !hasTitleWord(line);
  });
}
