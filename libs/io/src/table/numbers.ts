const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INFINITE = /^[+-]?(inf(inity|32|64)?|∞|complexinfinity|1\.#inf0*)$/i;
const NOT_A_NUMBER = /^[+-]?(nan(32|64)?|indeterminate|1\.#(ind|qnan)0*)$/i;
/** Mathematica keeps exact numbers exact. */
const FRACTION = /^([+-]?\d+)\/(\d+)$/;

/** Other programs' ways to write a number, each with what JavaScript has in its place. */
const DIALECTS: readonly (readonly [RegExp, string])[] = [
  [/−/g, '-'],
  [/,/, '.'],
  // NumPy's repr.
  [/^np\.float\d+\((.*)\)$/, '$1'],
  // Mathematica's mark of precision, as in 0.5`20.
  [/`+[\d.]*/, ''],
  // Fortran's 5D-1 and 5Q-1, Julia's 5f-1, Mathematica's 5*^-1, and 5×10^-1.
  [/[dqf]|\*\^|\s*[*×x]\s*10\^/i, 'e'],
  // Fortran drops the letter from an exponent of three digits: 0.5-101.
  [/(?<=\.\d{1,40})(?=[+-]\d{3}$)/, 'e'],
];

/** The number in a cell, NaN and infinities included, or `undefined` if it holds none. */
export function parseNumber(cell: string): number | undefined {
  // Nearly every cell ends here. But `Number` also takes an empty text, 0x1f, 0o7 and 0b1.
  const value = Number(cell);
  if (cell !== '' && !Number.isNaN(value) && !(cell[1] > '9' && cell[0] === '0')) return value;

  let text = cell;
  for (const [foreign, plain] of DIALECTS) {
    text = text.replace(foreign, plain);
    if (PLAIN.test(text)) return Number(text);
  }

  const fraction = FRACTION.exec(cell);
  if (fraction) return Number(fraction[1]) / Number(fraction[2]);
  if (INFINITE.test(cell)) return cell.startsWith('-') ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(cell) ? NaN : undefined;
}

export function isNumber(cell: string): boolean {
  return parseNumber(cell) !== undefined;
}
