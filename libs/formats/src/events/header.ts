import { parseNumber } from '@ektlab/io';

/** What an input says of its event, such as TRENTo's `b`, `npart` and `mult`. */
export type EventHeader = Readonly<Record<string, number | string>>;

/** These describe the file's grid and time, which a result records by itself. */
const OF_THE_GRID = /^(axes|etamax|xmax|ymax|deta|dx|dy|dxy|x0|y0|tau|tau_in_fm)$/i;

/** A spreadsheet puts delimiters and quotes around the parts of a line. */
const UNPADDED = /[^ \t,;"#](?:.*[^ \t,;"#])?/;

/** A line with one field may have spaces in its name and its value. */
function fieldsOf(line: string): [string, string][] {
  const parts = line.split('=').map((part) => UNPADDED.exec(part)?.[0] ?? '');
  if (parts.length === 2) return [[parts[0], parts[1]]];
  const words = parts.map((part) => part.split(/[\s;"]+|,(?!\d)/).filter(Boolean));
  return words.slice(1).map(([value = ''], at) => [words[at].at(-1) ?? '', value]);
}

/** The fields that are not about the grid, or undefined if there are none. */
export function headerOf(fields: [string, number | string | undefined][]): EventHeader | undefined {
  const kept = fields
    .filter(([name, value = '']) => name && value !== '' && !OF_THE_GRID.test(name))
    // JSON has no NaN.
    .map(([name, value]) => [name, Number.isFinite(value) ? value : String(value)]);
  return kept.length ? Object.fromEntries(kept) : undefined;
}

/** Every `name = value` above the first row of a text. */
export function headerOfText(text: string): EventHeader | undefined {
  const fields = text.split('\n').flatMap(fieldsOf);
  return headerOf(fields.map(([name, value]) => [name, parseNumber(value) ?? value]));
}
