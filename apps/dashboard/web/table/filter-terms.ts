/** A comparison or, without a name and a sign, a word to look for. */
export interface Term {
  readonly name: string;
  readonly sign: string;
  readonly value: string;
}

interface KnownColumn {
  readonly name: string;
  readonly values: readonly string[];
}

/** What was read from the start of a text, and what is left. */
type Reading = readonly [read: string, rest: string];

const SIGN = /^\s*(<=|>=|!=|<|>|=)=?\s*/;
const END = /^(\s|$)/;
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”)/;

/** The longest of the `known` texts, or one in quotes, or else a `word`, if `next` matches what follows it. */
function read(
  text: string,
  known: readonly string[],
  word: RegExp,
  next: RegExp,
): Reading | undefined {
  const cut = (length: number): Reading => [text.slice(0, length), text.slice(length)];
  const [whole = '', ...insides] = QUOTED.exec(text) ?? [];
  const readings: Reading[] = [
    ...known
      .filter((each) => each && text.slice(0, each.length).toLowerCase() === each.toLowerCase())
      .sort((a, b) => b.length - a.length)
      .map(({ length }) => cut(length)),
    ...(whole ? [[insides.join(''), text.slice(whole.length)] as const] : []),
    cut(word.exec(text)?.[0].length ?? 0),
  ];
  return readings.find(([, rest]) => next.test(rest));
}

/** Splits a filter at its spaces, but for those in quotes or in a column's name or value. */
export function termsOf(text: string, columns: readonly KnownColumn[]): Term[] {
  const names = columns.map(({ name }) => name);
  const terms: Term[] = [];
  for (let rest = text.trim(); rest;) {
    const [name, afterName] = read(rest, names, /^[^\s<>=!]+/, SIGN) ?? ['', rest];
    const [spaced, sign] = (name && SIGN.exec(afterName)) || ['', ''];
    const values = columns
      .filter((column) => column.name.toLowerCase() === name.toLowerCase())
      .flatMap((column) => column.values);
    const [value, after] = read(afterName.slice(spaced.length), values, /^\S*/, END) ?? ['', ''];
    terms.push({ name, sign, value });
    rest = after.trimStart();
  }
  return terms;
}
