import { distance, closest } from 'fastest-levenshtein';

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);

/** A function of as many arguments as its `length`. */
export type MathFunction = (x: number, y: number, z: number) => number;

export const FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map<string, MathFunction>([
  ...(
    [
      ...['exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt', 'pow', 'hypot'],
      ...['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2'],
      ...['sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh'],
      ...['abs', 'sign', 'floor', 'ceil', 'min', 'max'],
    ] as const
  ).map((name) => [name, Math[name]] as const),
  ['coth', (x) => 1 / Math.tanh(x)],
  ['sech', (x) => 1 / Math.cosh(x)],
  ['step', (x) => (1 + Math.sign(x)) / 2],
]);

/** These take two or more arguments, and are applied pair by pair. */
export const FOLDING: ReadonlySet<string> = new Set(['min', 'max', 'hypot']);

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['π', 'pi'],
  ['φ', 'phi'],
  ['η', 'eta'],
  ['ln', 'log'],
  ['heaviside', 'step'],
]);

/** Letter case is free, as in Fortran, and NumPy's arcsin is asin. E could be an energy, so stays. */
export function canonicalName(typed: string): string {
  const name = typed === 'E' ? typed : typed.toLowerCase().replace(/^arc/, 'a');
  return SPELLINGS.get(name) ?? name;
}

/** The remedy for a name that is not among `known`. */
export function suggestName(name: string, known: readonly string[]): string {
  const nearest = closest(name, known);
  const isClose = name.length > 2 && distance(name, nearest) <= Math.ceil(name.length / 3);
  return `${isClose ? `Did you mean ${nearest}? ` : ''}Use ${known.join(', ')}`;
}
