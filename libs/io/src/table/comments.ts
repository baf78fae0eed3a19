import { parseNumber } from './numbers.js';

/** Grace has @, and Mathematica (*. A spreadsheet quotes a comment that holds its delimiter. */
const COMMENT_MARK = /^\s*"?(?:[#%!@]+|\/\/|\(\*)/;
/** A row whose first cell is #N/A, #DIV/0! or #NAME? in any language: no comment. */
const SPREADSHEET_ERROR = /^\s*"?#(?:N\/?[ADV]|[\p{Lu}/0¡¿]+[!?])"?[\s,;|]+"?[-+.\d#]/u;
/** Quoted text, which is passed over; a # that is no part of #N/A, 1.#INF or ####; Fortran's !. */
const QUOTED_OR_COMMENT = /"[^"]*"|(?<!#)#(?![A-Z]{3}|N\/A|###)|(?<=\s)!/g;
const NOTHING_BUT_PUNCTUATION = /^[\s,;|"`=:+&─┼-]*$/;
/** In lower case, since T is a temperature. */
const TIME_LABEL = /^\s*(?:t|[Tt]ime|tau|τ)\s*=\s*([^\s,;]+)/;

export function isComment(line: string): boolean {
  return COMMENT_MARK.test(line) && !SPREADSHEET_ERROR.test(line);
}

/** Empty, or what a spreadsheet leaves of an empty row, or a rule under a header. */
export function isBlank(line: string): boolean {
  return NOTHING_BUT_PUNCTUATION.test(line);
}

export function withoutCommentMark(line: string): string {
  return line.replace(COMMENT_MARK, '').replace(/\*\)\s*$/, '');
}

/** Drops a comment that follows the cells. */
export function withoutTrailingComment(line: string): string {
  if (!line.includes('#') && !line.includes('!')) return line;
  const mark = [...line.matchAll(QUOTED_OR_COMMENT)].find(([text]) => !text.startsWith('"'));
  return line.slice(0, mark?.index);
}

/** The time in a comment such as `# t = 0.5`, with which solvers begin each state. */
export function timeIn(line: string): number | undefined {
  const label = isComment(line) ? TIME_LABEL.exec(withoutCommentMark(line)) : null;
  return label ? parseNumber(label[1]) : undefined;
}
