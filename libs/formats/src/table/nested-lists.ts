import { LONGEST_LINE, type Line } from '@ektlab/io';

/** A list of lists, or one bracket with nothing but numbers after it. */
const LIST_START = /^\s*(?:[[{]\s*[[{(]|[[{(][-+\d\s.,eE*^`/[\]{}()]*$)/;
const INNERMOST_LIST = /[[{(]([^[\]{}()]*)[\]})]/g;
const UNFINISHED_LIST = /[[{(][^[\]{}()]*$/;
const ONLY_BRACKETS = /^[\s,[\]{}()]*$/;

/**
 * Turns each inner list of `{{p, f}, …}`, as Mathematica saves it, or of `[[p, f], …]`, as Python
 * prints it, into a line. A list may break anywhere. All other lines pass unchanged.
 */
export function* withListsAsRows(lines: Iterable<Line>): Generator<Line> {
  let hasLists = false;
  let unfinished: Line | undefined;

  for (const line of lines) {
    if (!unfinished && !LIST_START.test(line.text)) {
      if (!hasLists || !ONLY_BRACKETS.test(line.text)) yield line;
      continue;
    }
    hasLists = true;
    const { number } = line;
    const text = `${unfinished?.text ?? ''} ${line.text}`;
    for (const [, row] of text.matchAll(INNERMOST_LIST)) yield { text: row, number };

    const rest = UNFINISHED_LIST.exec(text)?.[0];
    unfinished = rest === undefined ? undefined : { text: rest, number };
    // What stands between lists, such as the dots of a shortened array, is a row to be refused.
    const between = text.replace(UNFINISHED_LIST, '').replace(INNERMOST_LIST, '');
    if (!ONLY_BRACKETS.test(between)) yield { text: between, number };
    if (unfinished && unfinished.text.length > LONGEST_LINE) {
      yield unfinished;
      unfinished = undefined;
    }
  }
  if (unfinished) yield unfinished;
}
