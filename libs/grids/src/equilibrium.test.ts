import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as grids from './index.js';
import { between, SEEDED } from './testing/states.js';

describe('equilibrium', () => {
  it("has the continuum's moments and entropy on a fine, wide grid", () => {
    const grid = grids.createGrid({ shape: [1000], pmin: 1e-5, pmax: 40 });
    const f = grids.thermalState(grid, 1);
    const { invP, number, energy } = grids.moments(grid, f);
    expect(invP).toBeCloseTo(1 / 12, 5);
    expect(number).toBeCloseTo(1.2020569 / Math.PI ** 2, 5);
    expect(grids.landauTemperature(energy)).toBeCloseTo(1, 5);
    expect(grids.entropy(grid, f)).toBeCloseTo((2 * Math.PI ** 2) / 45, 4);
  });

  it('gives back its temperature, however badly the grid suits it', () => {
    const grid = grids.createGrid({ shape: [16, 5] });
    fc.assert(
      fc.property(between(-5, 8), (logarithm) => {
        const temperature = Math.exp(logarithm);
        const found = grids.gridTemperature(grid, grids.thermalState(grid, temperature));
        expect(found / temperature).toBeCloseTo(1, 11);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  it('has the energy of a state, and more entropy', () => {
    const grid = grids.createGrid({ shape: [16] });
    fc.assert(
      fc.property(fc.array(between(0.001, 2), { minLength: 16, maxLength: 16 }), (values) => {
        const f = Float64Array.from(values);
        const relaxed = grids.equilibriumOf(grid, f);
        const ratio = grids.radialMoment(grid, relaxed, 1) / grids.radialMoment(grid, f, 1);
        expect(ratio).toBeCloseTo(1, 12);
        expect(grids.entropy(grid, relaxed)).toBeGreaterThan(grids.entropy(grid, f));
      }),
      SEEDED,
    );
  });
});
