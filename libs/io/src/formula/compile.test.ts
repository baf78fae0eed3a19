import { expect, it } from 'vitest';
import { compileFormula } from './compile.js';

it('reads a formula in whichever variables its caller names, and in no others', () => {
  const { variables, values, evaluate } = compileFormula('0.08 + 2*(T - eta)^2', ['x', 'eta', 't']);
  values.set([7, 1, 4]);
  expect([evaluate(), [...variables]]).toEqual([18.08, ['t', 'eta']]);
  expect(() => compileFormula('p', ['t'])).toThrow('"p" is not a variable. Use t, pi, e');
});

it('an empty formula is refused with an example in its own variables', () => {
  expect(() => compileFormula(' ', ['x', 'y'])).toThrow('Give one such as exp(-x^2).');
});
