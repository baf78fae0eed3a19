import { landauTemperature } from '@ektlab/grids';
import { describe, expect, it } from 'vitest';
import { compileDistribution, parseFormula } from './formula.js';
import fc from 'fast-check';

const valueOf = (text, p = 3, cosTheta = 0.6, phi = 0.5) =>
  compileDistribution(text).distribution(p, cosTheta, phi);

describe('a formula', () => {
  it.each([
    ['-p^2', -9],
    ['-p**2', -9],
    ['(-p)^2', 9],
    ['2^3^2', 512],
    ['2**3^2', 512],
    ['2^-p^2', 2 ** -9],
    ['2^-1*4', 2],
    ['2*p^2/3', 6],
    ['12/p/2 - 1 - 1', 0],
    ['1 - -p', 4],
    ['pz', 1.8],
    ['px', 2.4 * Math.cos(0.5)],
    ['py', 2.4 * Math.sin(0.5)],
    ['cos_theta + phi', 1.1],
    ['sin(pi/2) + ln(e) + log10(100)', 4],
    ['max(1, p, 2) + min(p, 2) + hypot(px, py, pz)', 8],
    ['atan2(py, px) + arccos(1)', 0.5],
    ['(p<4)*(p>=3) + step(p-5) + (p<1 || p>2)', 2],
    ['p<2 ? 1 : p<4 ? 5 : sqrt(-1)', 5],
    ['1.5D-1*EXP(0) + .5 + 2. + 1.e1', 12.65],
    ['\u00a02·π − p\r\n', 2 * Math.PI - 3],
  ])('%s is %d', (text, value) => {
    expect(valueOf(text)).toBeCloseTo(value, 12);
  });

  it.each([
    ['exp(-q)', 6, '"q" is not a variable'],
    ['costheta', 1, 'Did you mean cos_theta?'],
    ['1+sqr(p)', 3, 'Did you mean sqrt?'],
    ['exp(-p', 7, 'not closed'],
    ['exp(-p))', 8, 'closes nothing'],
    ['2p', 2, 'Write *'],
    ['2 p', 3, 'Write *'],
    ['2(p+1)', 2, 'Write *'],
    ['max(p 2)', 7, 'Write *'],
    ['p(1)', 3, 'Write *'],
    ['0,5*p', 2, 'decimals with a point'],
    ['exp(-0,5*p)', 1, 'given 2 arguments'],
    ['p^', 3, 'a value is missing'],
    ['p*()', 4, 'a value is missing'],
    ['exp', 1, 'is a function'],
    ['np.exp(-p)', 3, 'Name a function alone'],
    ['Exp[-p]', 4, 'round brackets'],
    ['f=exp(-p)', 2, 'right-hand side'],
    ['p²', 2, 'p^2'],
    ['p&1', 2, 'not an operator'],
    ['1<p<2', 5, 'do not chain'],
    ['1e999', 1, 'too large'],
    ['constructor(p)', 1, 'not a function'],
    ['true', 1, 'not a variable'],
  ])('%s is refused at column %d: %s', (text, column, remedy) => {
    expect(() => valueOf(text)).toThrow(`Column ${column} of the formula`);
    expect(() => valueOf(text)).toThrow(remedy);
  });

  it('may be as long as the limit, and no longer or deeper', () => {
    expect(valueOf(Array(5000).fill('p').join('+'))).toBe(15_000);
    expect(valueOf(`${'exp(0*'.repeat(99)}p${')'.repeat(99)}`)).toBe(1);
    expect(() => valueOf('p+'.repeat(5000) + 'p')).toThrow('at most 10000');
    for (const opening of ['(', '-', 'p^', 'p?1:', 'p?']) {
      expect(() => valueOf(`${opening.repeat(2400)}p`)).toThrow('more than 100 deep');
    }
  });

  it('agrees with the arithmetic of a random tree', () => {
    const operations = {
      '+': (x, y) => x + y,
      '-': (x, y) => x - y,
      '*': (x, y) => x * y,
      '/': (x, y) => x / y,
    };
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 6 },
        fc.constantFrom(['p', 3], ['2', 2], ['0.25', 0.25], ['phi', 0.5]),
        tie('tree').map(([text, x]) => [`tanh(-${text}^2)`, Math.tanh(-(x * x))]),
        fc
          .tuple(tie('tree'), fc.constantFrom(...Object.keys(operations)), tie('tree'))
          .map(([[a, x], sign, [b, y]]) => [`(${a}${sign}${b})`, operations[sign](x, y)]),
      ),
    }));
    fc.assert(
      fc.property(tree, ([text, value]) => Object.is(valueOf(text), value)),
      { seed: 1, numRuns: 500 },
    );
  });

  it('is either read or refused as bad input, whatever is typed', () => {
    const pieces = fc.constantFrom(
      ...'p pz 1 2.5 e exp max this null ( ) , . + - * ^ ** < ? : & | ='.split(' '),
      ' ',
    );
    const texts = fc.oneof(fc.string({ unit: pieces }), fc.string({ unit: 'binary' }));
    fc.assert(
      fc.property(texts, (text) => {
        try {
          return typeof valueOf(text) === 'number';
        } catch (error) {
          return error.name === 'InputError';
        }
      }),
      { seed: 2, numRuns: 5000 },
    );
  });
});

describe('the survey of a formula', () => {
  it.each([
    ['1/(exp(sqrt(px^2+py^2+pz^2))-1)', 'isotropic'],
    ['(sqrt(px^2+py^2+pz^2)<2)*(sin(phi)^2+cos(phi)^2)', 'isotropic'],
    ['exp(-px^2-py^2-100*pz^2)', 'axial'],
    ['exp(-1000*p)*(1+1e-5*cos_theta)', 'axial'],
    ['exp(-p/1000)*(2+cos(16*phi))', 'none'],
    ['exp(-p)+exp(-20*((px-1)^2+(py-3)^2+(pz+2)^2))', 'none'],
  ])('finds that the symmetry of %s is %s', (text, symmetry) => {
    expect(parseFormula(text).symmetry).toBe(symmetry);
  });

  it.each([1e-9, 0.001, 1, 1000, 1e9])('finds the temperature %d of a thermal state', (T) => {
    const { energy } = parseFormula(`1/(exp(p/${T})-1)`).survey;
    expect(landauTemperature(energy) / T).toBeCloseTo(1, 7);
  });

  it('integrates a narrow peak and a squeezed, singular state', () => {
    const peak = parseFormula('exp(-(p-4)^2/(2*0.01^2))').survey;
    expect((peak.energy * 2 * Math.PI ** 2) / (64 * 0.01 * Math.sqrt(2 * Math.PI))).toBeCloseTo(
      1,
      3,
    );
    expect(peak.shareBelow(4)).toBeCloseTo(0.5, 2);
    expect(peak.momentumAt(0.5)).toBeCloseTo(4, 3);

    // ∫ p² exp(−a²p²)/a dp = √π/4a⁴, and the mean of 1/a⁴ for a² = 1 + 99c² is elementary.
    const squeezed = parseFormula('exp(-p^2-99*pz^2)/sqrt(p^2+99*pz^2)').survey;
    const angular = (1 / 100 + Math.atan(Math.sqrt(99)) / Math.sqrt(99)) / 2;
    expect((squeezed.energy * 8 * Math.PI ** 1.5) / angular).toBeCloseTo(1, 2);
  });

  it.each(['1', '1/p', 'exp(p)', 'exp(-p)/p^5'])('finds no finite energy in %s', (text) => {
    expect(parseFormula(text).survey.energy).toBe(Infinity);
  });
});

it('the survey has the energy of a state that is stretched along the beam', () => {
  const { survey } = parseFormula('1/(exp(sqrt(px^2+py^2+pz^2/4))-1)');
  // The mean of (1 − 3z²/4)⁻² over z, times π²/30.
  const mean = 2 + Math.atanh(Math.sqrt(0.75)) / Math.sqrt(3);
  expect(survey.energy / ((mean * Math.PI ** 2) / 30)).toBeCloseTo(1, 2);
});
