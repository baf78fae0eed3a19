import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '@ektlab/base';
import { largestDifference } from '../fields/statistics.js';
import { createShifter } from './shifter.js';
import { createPlainShifter, wholeWindow } from './testing/plain-shift.js';

function fieldOf({ axes, pitch, places }, valueAt: (x: number, row: number) => number) {
  return new Float32Array(places).map((_, at) =>
    at % pitch < axes[0].cells ? valueAt(at % pitch, Math.floor(at / pitch)) : 0,
  );
}

describe('the shift', () => {
  it('equals its plain form, stays positive and accounts for everything, along three axes', () => {
    const side = fc.integer({ min: 1, max: 33 });
    const distance = fc.oneof(
      fc.integer({ min: -40, max: 40 }),
      fc.double({ min: -6, max: 6, noNaN: true }),
    );
    const property = fc.property(
      fc.tuple(side, side, fc.constantFrom(1, 2, 7)),
      fc.record({ x: distance, y: distance, z: distance }),
      fc.boolean(),
      fc.nat(),
      (cells, displacement, periodic, seed) => {
        const window = wholeWindow(cells, periodic);
        const { uniform } = createRandom(seed);
        const field = fieldOf(window, () => (uniform() < 0.4 ? 0 : uniform() ** 6));
        const total = field.reduce((sum, value) => sum + value, 0);
        const plain = field.slice();
        const { kept, lost } = createShifter(window, 0)(displacement)(field, 0.5);
        createPlainShifter(window, 0)(displacement)(plain, 0.5);
        expect(largestDifference(field, plain)).toBeLessThan(1e-6);
        expect(Math.min(...field)).toBeGreaterThanOrEqual(0);
        expect(Math.abs(kept + lost - total / 2)).toBeLessThanOrEqual(1e-6 * total);
        if (periodic) expect(lost).toBe(0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('moves a smooth field with an error of sixth order', () => {
    const [coarse, fine] = [8, 16].map((cells) => {
      const window = wholeWindow([cells, cells], true);
      const wave = (x: number, y: number) => 2 + Math.cos((2 * Math.PI * (x + y)) / cells);
      const field = fieldOf(window, wave);
      createShifter(window, 0)({ x: 2.4, y: -0.7, z: 0 })(field, 1);
      return largestDifference(
        field,
        fieldOf(window, (x, y) => wave(x - 2.4, y + 0.7)),
      );
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(6, 0);
  });
});
