// Tells a title, which may be passed over, from a line that says the numbers are not p and f.
import {
  filledWidth,
  rowCells,
  isComment,
  lineError,
  quote,
  isNumber,
  type Line,
} from '@ektlab/io';
import { columnNamed, isForeignCoordinate } from '../points/columns.js';
import { gnuplotColumns } from './gnuplot.js';
import { COLUMNS_WANTED, readingsOf } from './header.js';

/** What programs call a column that was given no name: x, y, V1, x2, Column3, Var4. */
const PLACEHOLDER = /^([xyz]|(v|x|c|col|column|var|field)[ _]?\d+|)$/i;
const QUANTITY =
  /^(e|n|np|n_p|p_?m(in|ax)|lambda|λ|energy|density|pressure|entropy|temperature|rate|number|error|yield|counts?|weight|flux|spectrum)\b/i;
/** ln f, δf, p²f, f·p, df/dt, dN/dp, f/f_eq and the like. */
const FUNCTION_OF_F =
  /(\b(log\d*|ln|lg|delta)|[δΔ])[ _([]*f\b|\bp(\^\d|\*\*\d|\d|[²³⁴])[\s*·]*f\b|\bp\s*[*·]\s*f\b|\bf(\(\w\))?\s*([*·]\s*p\b|[/-]\s*f)|\bd[fne]\s*\/?\s*d[tpk\d^]/i;
const SENTENCE_PART =
  /^(a[st]|of|in|is|on|to|by|the|for|from|with|and|vs\.?|versus|against)$|[=<>:]/i;
const TITLE_WORD =
  /^(gluons?|data|table|state|run|results?|output|input|initial|final|thermal|test|sample|example|report|export|sheet\d*|distribution|occupancy|file|generated|created|my|some|comment|title|notes?|type|plasma|conditions?|(over|under)-?occupied|(an)?isotropic|equilibrium|bose|kurkela|simulation|solver)$/i;

function isQuantity(word: string): boolean {
  const isColumn = columnNamed(word) !== undefined && !TITLE_WORD.test(word);
  return isColumn || isForeignCoordinate(word) || QUANTITY.test(word) || FUNCTION_OF_F.test(word);
}

function isSymbol(word: string): boolean {
  return !/^\p{L}{3,}$/u.test(word) && !isNumber(word);
}

export function wordsOf(line: Line): string[] {
  const [{ names }] = readingsOf(line).filter(({ delimiter }) => delimiter === ' ');
  return names.flatMap((name) => name.split(/[,;]/)).filter((word) => /[^|"]/.test(word));
}

/** As in `lambda = 10`, but not in `n(t=0)`. */
function isAssignment(word: string): boolean {
  return /^[^([]*=/.test(word);
}

function isSentence(words: readonly string[]): boolean {
  return words.some((word) => SENTENCE_PART.test(word.replace(/[([].*/, '')));
}

export function arePlaceholders(names: readonly string[]): boolean {
  return filledWidth(names) > 1 && names.every((name) => PLACEHOLDER.test(name));
}

/** Whether a line is plainly a list of quantities, such as `# Np lambda` or `p, dN/dp`. */
export function listsQuantities(line: Line): boolean {
  const words = wordsOf(line);
  if (words.length < 2 || isSentence(words)) return false;
  return words.some(isQuantity) && words.every((word) => isQuantity(word) || isSymbol(word));
}

/** One name for each column. Unless its words are those of a title, that is a header. */
function namesEachColumn(line: Line, width: number): boolean {
  const words = wordsOf(line);
  if (arePlaceholders(words) || words.some(isAssignment)) return false;
  return readingsOf(line).some(({ names, delimiter }) => {
    const filled = names.filter((name) => name !== '');
    if (filled.length !== width || arePlaceholders(filled) || filled.some(isNumber)) return false;
    if (filled.some(isQuantity)) return delimiter !== ' ' || !isSentence(filled);
    return !isSentence(words) && !words.some((word) => TITLE_WORD.test(word) || isNumber(word));
  });
}

/** As in `# p energy density`, where the names cannot be counted. */
function startsWithMomentum(line: Line): boolean {
  const words = wordsOf(line);
  const isTitle = words.length < 2 || /^distribution$/i.test(words[1]) || isSentence(words);
  return !isTitle && columnNamed(words[0]) === 'p';
}

/** Refuses to take the columns by their order if the lines above say that they are something else. */
export function assertNoOtherQuantity(path: string, above: readonly Line[], width: number): void {
  // Labels further up belong to the parameters under them.
  const lastNumbers = above.findLastIndex(({ text }) => rowCells(text).every(isNumber));
  const label = above.findLast(
    (line, i) =>
      (i > lastNumbers && listsQuantities(line)) ||
      startsWithMomentum(line) ||
      FUNCTION_OF_F.test(line.text) ||
      (line === above.at(-1) && !gnuplotColumns(above) && namesEachColumn(line, width)),
  );
  if (!label) return;
  const missing = wordsOf(label).some((word) => columnNamed(word) === 'p') ? 'f' : 'p';
  const problem = `${quote(label.text)} names no column ${missing} among ${width}`;
  throw lineError(path, label, `${problem}. ${COLUMNS_WANTED}.`);
}

/** `0.5, n/a` and `#REF!, 1.5` are rows with a fault, while `Run 5` is a title. */
export function assertNoFaultyRow(path: string, line: Line, cells: readonly string[]): void {
  const startsLikeRow = isNumber(cells[0]) || (cells.some(isNumber) && /[\d#]/.test(cells[0]));
  const faulty = cells.find((cell) => !isNumber(cell));
  if (isComment(line.text) || !startsLikeRow || faulty === undefined) return;
  const remedy = 'Correct it, or start a title with #';
  throw lineError(path, line, `${quote(faulty)} is not a number. ${remedy}.`);
}
