import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '@ektlab/base';
import { largestDifference, total } from '../fields/statistics.js';
import { onLattice, runsOf } from '../fields/window.js';
import { createShifter } from './shifter.js';
import { createPlainShifter, wholeWindow } from './testing/plain-shift.js';

function fieldOf(window, valueAt: (x: number, row: number) => number) {
  const field = new Float32Array(window.places);
  const width = window.axes[0].cells;
  for (const { cell, place, cells } of runsOf(window)) {
    for (let x = 0; x < cells; x++) {
      field[place + x] = valueAt((cell % width) + x, Math.floor(cell / width));
    }
  }
  return field;
}

function sliceSums(window, field: Float32Array): number[] {
  const [{ cells: nx }, { cells: ny }, { cells: nz }] = window.axes;
  const whole = onLattice(window, Float64Array.from(field));
  return Array.from({ length: nz }, (_, z) =>
    total(whole.subarray(z * nx * ny, (z + 1) * nx * ny)),
  );
}

describe('the shift', () => {
  it('equals its plain form, stays positive and accounts for everything, in any window', () => {
    const side = fc.integer({ min: 1, max: 33 });
    const distance = fc.oneof(
      fc.integer({ min: -40, max: 40 }),
      fc.double({ min: -6, max: 6, noNaN: true }),
    );
    const property = fc.property(
      fc.tuple(side, side, fc.constantFrom(1, 2, 7)),
      fc.record({ x: distance, y: distance, z: distance }),
      fc.constantFrom('periodic', 'open', 'ragged'),
      fc.nat(),
      (cells, displacement, kind, seed) => {
        const { uniform } = createRandom(seed);
        const isHeld = () => kind !== 'ragged' || uniform() < 0.35;
        const window = wholeWindow(cells, kind === 'periodic', isHeld);
        const field = fieldOf(window, () => (uniform() < 0.4 ? 0 : uniform() ** 6));
        const before = sliceSums(window, field).map((sum) => sum / 2);
        const plain = field.slice();
        const {
          kept,
          lost,
          gained,
          passed: [passed],
        } = createShifter(window, 0)(displacement)(field, 0.5);
        const gone = createPlainShifter(window, 0)(displacement)(plain, 0.5);
        expect(largestDifference(field, plain)).toBeLessThan(1e-6);
        expect(Math.min(...field)).toBeGreaterThanOrEqual(0);
        const errors = [
          largestDifference(kept, sliceSums(window, plain)),
          ...before.map((sum, z) => Math.abs(sum + gained[z] - lost[z] - kept[z])),
          Math.abs(total(lost) + passed - gone),
          Math.abs(total(gained) + passed),
        ];
        expect(Math.max(...errors)).toBeLessThanOrEqual(2e-6 * total(before));
        if (kind === 'periodic') expect(total(lost) + passed).toBe(0);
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
