import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splittingRate } from './splitting-rate.js';

const reference = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));
const medium = { lambda: 10, debyeMass2: 10 / 3, tStar: 1 };

test.each([
  ['solved', 0.001],
  ['tabulated', 0.005],
] as const)('the %s splitting rate meets the reference to %s', (method, tolerance) => {
  for (const row of reference.splittingRate) {
    expect(Math.abs(splittingRate(row, method) / row.value - 1)).toBeLessThan(tolerance);
  }
});

test('the table follows the equation from the Bethe-Heitler to the deep LPM regime', () => {
  const exponent = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(exponent(-8, 14), exponent(-9, -0.01), (logP, logZ) => {
    const splitting = { ...medium, p: 10 ** logP, k: 10 ** (logP + logZ) };
    const ratio = splittingRate(splitting, 'tabulated') / splittingRate(splitting);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.002);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('an impossible splitting is refused', () => {
  expect(() => splittingRate({ ...medium, p: 1, k: 1 })).toThrow('Choose k < p');
  expect(() => splittingRate({ ...medium, p: 1, k: 0.5, tStar: NaN })).toThrow('tStar = NaN');
});
