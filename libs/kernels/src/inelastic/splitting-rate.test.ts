import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splittingRate } from './splitting-rate.js';

const reference = ['physics', 'quarks'].flatMap(
  (name) => JSON.parse(readFileSync(`datasets/${name}.json`, 'utf8')).splittingRate,
);
const medium = { lambda: 10, debyeMass2: 10 / 3, tStar: 1 };
const exponent = (min, max) => fc.double({ min, max, noNaN: true });

test.each([
  ['solved', 0.001],
  ['tabulated', 0.005],
] as const)('the %s splitting rate meets the reference to %s', (method, tolerance) => {
  for (const row of reference) {
    expect(Math.abs(splittingRate(row, method) / row.value - 1)).toBeLessThan(tolerance);
  }
});

test('the table follows the equation from the Bethe-Heitler to the deep LPM regime', () => {
  const property = fc.property(exponent(-8, 14), exponent(-9, -0.01), (logP, logZ) => {
    const splitting = { ...medium, p: 10 ** logP, k: 10 ** (logP + logZ) };
    const ratio = splittingRate(splitting, 'tabulated') / splittingRate(splitting);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.002);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test.each(['q>gq', 'g>qq'] as const)(
  'the table of %s follows the mass of the quarks',
  (channel) => {
    const states = [exponent(-2, 6), exponent(-12, 12), exponent(0.14, 2 / 3)] as const;
    const property = fc.property(...states, (logP, logit, massRatio) => {
      const [p, quarkMass2] = [10 ** logP, massRatio * medium.debyeMass2];
      const splitting = { ...medium, channel, nf: 2, quarkMass2, p, k: p / (1 + Math.exp(logit)) };
      const ratio = splittingRate(splitting, 'tabulated') / splittingRate(splitting);
      expect(Math.abs(ratio - 1)).toBeLessThan(0.005);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  },
);

test('a gluon that is heavier than two quarks decays even if nothing scatters it', () => {
  const [p, z, lambda, debyeMass2, quarkMass2] = [2, 0.45, 3, 9, 1];
  const thin = { lambda, debyeMass2, quarkMass2, tStar: 1e-6 };
  const rate = splittingRate({ ...thin, channel: 'g>qq', nf: 6, p, k: z * p });
  // The collinear limit of a decay in two: g² P(z) k⊥²/(8π k (p − k)), with g² = 1.
  const transverse2 = (z * (1 - z) * debyeMass2) / 2 - quarkMass2;
  const decay = (3 * (z * z + (1 - z) ** 2) * transverse2) / (8 * Math.PI * p * p * z * (1 - z));
  expect(rate / decay).toBeCloseTo(1, 2);
});

test('an impossible splitting is refused', () => {
  expect(() => splittingRate({ ...medium, p: 1, k: 1 })).toThrow('Choose k < p');
  expect(() => splittingRate({ ...medium, p: 1, k: 0.5, tStar: NaN })).toThrow('tStar = NaN');
  const pair = { ...medium, channel: 'g>qq', p: 1, k: 0.5 } as const;
  expect(() => splittingRate({ ...pair, nf: 3 })).toThrow('quarkMass2 = undefined');
  expect(() => splittingRate({ ...pair, quarkMass2: 1 })).toThrow('has no nf');
  expect(() => splittingRate({ ...pair, channel: 'q>qg' as never })).toThrow("channel is 'q>qg'");
});
