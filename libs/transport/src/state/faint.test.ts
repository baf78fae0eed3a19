import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findFaint } from './faint.js';

test('faint cells hold little of the energy of their slice, whatever its scale and its spikes', () => {
  const slice = fc.array(fc.double({ min: -12, max: 3, noNaN: true }), {
    minLength: 1,
    maxLength: 300,
    size: 'max',
  });
  fc.assert(
    fc.property(slice, slice, (...logs) => {
      const slices = logs.map((own, at) => own.map((log) => 10 ** (log - 9 * at)));
      const bounds = new Float64Array(4);
      findFaint(
        Float64Array.from(slices.flat()),
        [0, slices[0].length, slices.flat().length],
        1,
        bounds,
      );
      slices.forEach((energies, at) => {
        const shareBelow = (bound) =>
          sum(energies.filter((energy) => energy < bound)) / sum(energies);
        expect(shareBelow(bounds[2 * at])).toBeLessThan(3.01e-4);
        expect(shareBelow(bounds[2 * at + 1])).toBeLessThan(0.0301);
      });
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('the far tail of a lump is faint, and no cell of a nearly uniform plasma is', () => {
  const bounds = new Float64Array(2);
  const lump = Float64Array.from({ length: 1000 }, (_, at) => Math.exp(-at / 50));
  findFaint(lump, [0, lump.length], 1, bounds);
  expect(bounds[0]).toBeGreaterThan(5e-5);
  expect(bounds[1]).toBeGreaterThan(0.01);
  findFaint(Float64Array.of(1, 1, 0.99), [0, 3], 1, bounds);
  expect(Math.max(...bounds)).toBeLessThan(0.5);
});
