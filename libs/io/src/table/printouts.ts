// What programs put around the rows of a table that they print.
import type { Line } from './lines.js';

const FRAMES = [
  // R's matrix: `[1,]` before each row, and `[,1]` over a column that has no name.
  [/^\s*\[\d+,\]/, ''],
  [/\[,(\d+)\]/g, 'V$1'],
  // Stata's list: `1. | 0.1  18 |`.
  [/^\s*(?:\d+\.\s+)?\|(\s[^|]*)\|\s*$/, '$1'],
] as const;
/** Empty, or what a spreadsheet leaves of an empty row, a rule under a header, or a list's end. */
const BLANK = /^[\s,;|"`=:+&─┼[\]{}()-]*$/;
/** A list of lists, or one bracket with nothing but numbers after it. */
const LIST_START = /^\s*(?:[[{]\s*[[{(]|[[{(][-+\d\s.,eE*^`/[\]{}()]*$)/;
const INNERMOST_LIST = /[[{(]([^[\]{}()]*)[\]})]/g;
const UNFINISHED_LIST = /[[{(][^[\]{}()]*$/;
const LONGEST_LIST = 100_000;

/**
 * The lines that hold anything, without their frames. Each inner list of `{{p, f}, …}`, as Mathematica
 * saves it, or of `[[p, f], …]`, as Python prints it, becomes a line. A list may break anywhere,
 * so calls for the parts of one text share `list`.
 */
export function* bareLines(
  lines: Iterable<Line>,
  list: { unfinished?: Line } = {},
): Generator<Line> {
  for (const line of lines) {
    const { unfinished } = list;
    if (!unfinished && !/[[{(|]/.test(line.text)) {
      if (!BLANK.test(line.text)) yield line;
      continue;
    }
    let rest = FRAMES.reduce((text, [frame, kept]) => text.replace(frame, kept), line.text);
    if (unfinished || LIST_START.test(rest)) {
      const { number } = line;
      rest = `${unfinished?.text ?? ''} ${rest}`;
      for (const [, text] of rest.matchAll(INNERMOST_LIST)) yield { text, number };
      const open = rest.length < LONGEST_LIST ? UNFINISHED_LIST.exec(rest)?.[0] : undefined;
      list.unfinished = open === undefined ? undefined : { text: open, number };
      // What stands between lists, such as the dots of a shortened array, is a row to be refused.
      rest = rest.slice(0, rest.length - (open?.length ?? 0)).replace(INNERMOST_LIST, '');
    }
    if (!BLANK.test(rest)) yield { ...line, text: rest };
    if (line.isOpen && list.unfinished) yield list.unfinished;
  }
}
