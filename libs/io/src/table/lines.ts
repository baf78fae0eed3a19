import { InputError } from '@ektlab/base';

export interface Line {
  readonly text: string;
  /** From 1. */
  readonly number: number;
  /** Whether the file stops in this line, with no line end. */
  readonly isOpen?: boolean;
}

const LONGEST_LINE = 100_000_000;
const LINE_END = /\r\n|[\n\r\x85\u2028\u2029]/g;
/** Grace has @, and Mathematica (*. A spreadsheet quotes a comment that holds its delimiter. */
const COMMENT_MARK = /^\s*"?(?:[#%!@]+|\/\/|\(\*)/;
/** A row whose first cell is #N/A, #DIV/0! or #NAME? in any language: no comment. */
const SPREADSHEET_ERROR = /^\s*"?#(?:N\/?[ADV]|[\p{Lu}/0¡¿]+[!?])"?[\s,;|]+"?[-+.\d#]/u;

export function* linesOf(text: string, number = 1): Generator<Line> {
  let start = 0;
  for (const end of text.matchAll(LINE_END)) {
    yield { text: text.slice(start, end.index), number: number++ };
    start = end.index + end[0].length;
  }
  // DOS ends a file with Ctrl-Z.
  yield { text: text.slice(start).replace('\x1a', ''), number, isOpen: true };
}

/** The same of a text that comes in pieces, which may end anywhere. */
export async function* linesOfPieces(
  path: string,
  pieces: AsyncIterable<string> | Iterable<string>,
  number = 1,
): AsyncGenerator<Line[]> {
  let open: Line = { text: '', number, isOpen: true };
  let isAfterReturn = false;
  for await (const piece of pieces) {
    if (piece === '') continue;
    const lines = [...linesOf(isAfterReturn ? piece.replace(/^\n/, '') : piece, open.number)];
    isAfterReturn = piece.endsWith('\r');
    if (open.text.length + lines[0].text.length > LONGEST_LINE) {
      throw lineError(
        path,
        open,
        `it has more than ${LONGEST_LINE} characters. Give a row on each line.`,
      );
    }
    lines[0] = { ...lines[0], text: open.text + lines[0].text };
    [open] = lines.splice(-1);
    yield lines;
  }
  yield [open];
}

/** How many line ends a text has, or other matches of a global pattern. */
export function countLines(text: string, pattern = LINE_END): number {
  const search = new RegExp(pattern);
  let count = 0;
  while (search.test(text)) count++;
  return count;
}

export function isComment({ text }: Line): boolean {
  return COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text);
}

export function withoutCommentMark({ text }: Line): string {
  return text.replace(COMMENT_MARK, '').replace(/\*\)\s*$/, '');
}

export function lineError(path: string, line: Line, problem: string): InputError {
  return new InputError(`${path}, line ${line.number}: ${problem}`);
}

/** A piece of a file, fit for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
