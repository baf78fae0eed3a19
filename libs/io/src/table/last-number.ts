// A file that was cut short inside its last number still has every cell. So has a whole file that
// only lacks its last line end. They are told apart by the numbers in the same column.
import { lineError, quote, type Line } from './lines.js';
import { parseNumber } from './numbers.js';

/** So many rows above the last are its neighbours. */
const NEIGHBOURS = 3;
/** A number that lost a negative exponent is over a thousand times too large. */
const JUMP = 10;
/** Characters after the decimal mark that, in every row alike, show a fixed format. */
const FIXED_LENGTH = 4;
/** Trailing zeros are often left out, but this many only in one number of a thousand. */
const MISSING_DIGITS = 3;
const SMOOTH = 0.01;

const EXPONENT = /[ed][-+]?\d*$/i;
/** One digit before the mark, and what may be left of an exponent. */
const MANTISSA = /^[-+]?\d(?:[.,]\d*)?(?:[ed][-+]?\d)?$/i;

const sizeOf = (cell: string): number => Math.abs(parseNumber(cell) ?? NaN);
const lengthAfterMark = (cell: string): number => cell.replace(/^[-+]?\d*[.,]?/, '').length;
const digitsOf = (cell: string): number =>
  cell.replace(EXPONENT, '').replace(/\D/g, '').replace(/^0+/, '').length;

function lostExponent(last: string, above: readonly string[]): boolean {
  const isJump = above.slice(-NEIGHBOURS).every((cell) => sizeOf(last) > JUMP * sizeOf(cell));
  return MANTISSA.test(last) && isJump && above.some((cell) => /[ed]-/i.test(cell));
}

function lostDigits(last: string, above: readonly string[]): boolean {
  const fixed = lengthAfterMark(above[0]);
  if (fixed >= FIXED_LENGTH && above.every((cell) => lengthAfterMark(cell) === fixed)) {
    if (lengthAfterMark(last) < fixed) return true;
  }
  const [farther, nearer] = above.slice(-2);
  if (nearer === undefined || EXPONENT.test(last) || EXPONENT.test(nearer)) return false;
  // A round number is whole if the two above lead to it.
  if (Math.abs((sizeOf(last) * sizeOf(farther)) / sizeOf(nearer) ** 2 - 1) < SMOOTH) return false;
  // Digits past the tenth are no loss.
  const fewest = Math.min(...above.slice(-NEIGHBOURS).map(digitsOf), 10);
  return fewest > MISSING_DIGITS + 1 && digitsOf(last) <= fewest - MISSING_DIGITS;
}

export function cutShortError(path: string, line: Line, sign: string): Error {
  return lineError(
    path,
    line,
    `the file stops with no line end, and ${sign}. If it was cut short, copy it again. ` +
      'If it is whole, end its last line.',
  );
}

/** Refuses a file whose last number is not written as those above it are, which are in order. */
export function assertWholeNumber(
  path: string,
  line: Line,
  last: string,
  above: readonly string[],
): void {
  if (above.length === 0 || !(lostExponent(last, above) || lostDigits(last, above))) return;
  const sign = `its last number, ${quote(last)}, is unlike the one above, ${quote(above[above.length - 1])}`;
  throw cutShortError(path, line, sign);
}
