import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventOf, landauMatch, movingCell } from '../testing/cases.js';
import {
  inverseReynolds,
  landauMatchField,
  longitudinalPressure,
  tensorOfFluid,
} from './landau.js';
import { fieldObservables } from './observables.js';
import { createTensorField, EVEN_COMPONENTS, TENSOR_COMPONENTS, tensorAt } from './tensor.js';

describe('Landau matching', () => {
  it('finds the flow of a moving ideal fluid, and no stress', () => {
    const { e, ut, ux, uy, fluid } = landauMatch(tensorAt(movingCell(7, 0.8).tensor, 0));
    expect(e).toBeCloseTo(7, 10);
    expect(ut).toBeCloseTo(5 / 3, 10);
    expect(uy / ux).toBeCloseTo(Math.tan(0.5), 10);
    expect(inverseReynolds(fluid, 0)).toBeLessThan(1e-6);
  });

  it('finds the flow and the stress of a squeezed fluid that moves in any direction', () => {
    const part = fc.double({ min: -2, max: 2, noNaN: true });
    const property = fc.property(part, part, part, (x, y, z) => {
      // T = (e + P_T) u u − P_T g + (P_L − P_T) l l, with e = 5, P_T = 2 and P_L = 1.
      const u = { t: Math.hypot(1, x, y, z), x, y, z };
      const norm = Math.hypot(1, x, y);
      const l = { t: z / norm, x: 0, y: 0, z: u.t / norm };
      const metric = { tt: 1, xx: -1, yy: -1, zz: -1 };
      const tensor = Object.fromEntries(
        TENSOR_COMPONENTS.map((name) => {
          const [a, b] = name;
          return [name, 7 * u[a] * u[b] - 2 * (metric[name] ?? 0) - l[a] * l[b]];
        }),
      );
      const { e, ux, uy, uz, fluid } = landauMatch(tensor);
      expect(Math.hypot(e - 5, ux - x, uy - y, uz - z)).toBeLessThan(1e-8);
      expect(longitudinalPressure(fluid, 0)).toBeCloseTo(1, 7);
      expect(inverseReynolds(fluid, 0)).toBeCloseTo(0.4, 7);
      const again = tensorAt(tensorOfFluid(fluid), 0);
      for (const name of TENSOR_COMPONENTS) expect(again[name]).toBeCloseTo(tensor[name], 9);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('gives a finite e ≥ 0 and a timelike flow for any tensor', () => {
    const value = fc.integer({ min: -100, max: 100 }).map((each) => each / 50);
    const recordOf = (names) => fc.record(Object.fromEntries(names.map((name) => [name, value])));
    const tensor = fc.oneof(recordOf(EVEN_COMPONENTS), recordOf(TENSOR_COMPONENTS));
    const property = fc.property(tensor, (each) => {
      const { e, ut, ux, uy, uz, pi } = landauMatch(each);
      expect(e).toBeGreaterThanOrEqual(0);
      expect(ut * ut - ux * ux - uy * uy - uz * uz).toBeCloseTo(1, 9);
      expect([e, ...Object.values(pi)].every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('marks a beam of light as having no rest frame', () => {
    expect(landauMatch({ tt: 1, tx: 1, xx: 1 }).fluid.hasRestFrame[0]).toBe(0);
    expect(landauMatch({ tt: 1, tz: 1, zz: 1 }).fluid.hasRestFrame[0]).toBe(0);
  });
});

describe('the observables', () => {
  /** Of matter at rest with P_L = e/5. */
  function observablesOf(energyAt: (x: number, y: number) => number) {
    const { lattice, energy } = eventOf(24, [60, 80], energyAt);
    const [xx, zz] = [0.4, 0.2].map((share) => energy.map((e) => share * e));
    const tensor = { ...createTensorField(energy.length), tt: energy, xx, yy: xx, zz };
    return fieldObservables(lattice, { tensor, fluid: landauMatchField(tensor) }, 0.5).observables;
  }

  it('have the closed forms of a displaced Gaussian', () => {
    const observables = observablesOf((x, y) => Math.exp(-((x - 1) ** 2) / 2 - (y + 1) ** 2 / 6));
    expect(observables.energy).toBeCloseTo(0.5 * Math.PI * Math.sqrt(12), 6);
    expect(observables.centralTtt).toBeCloseTo(Math.exp(-2 / 3), 12);
    expect(observables.eccentricity2).toBeCloseTo(0.5, 6);
    expect(observables.eccentricity3).toBeCloseTo(0, 6);
    expect(observables.plOverPt).toBeCloseTo(0.5, 12);
    expect(observables.inverseReynolds).toBeCloseTo(0.4, 12);
  });

  it('give ε₃ = a/2 for a profile 1 + a cos 3φ', () => {
    const { eccentricity3 } = observablesOf(
      (x, y) =>
        (x * x + y * y) *
        Math.exp(-(x * x + y * y) / 4) *
        (1 + 0.4 * Math.cos(3 * Math.atan2(y, x) + 1)),
    );
    expect(eccentricity3).toBeCloseTo(0.2, 4);
  });

  it('give the speed of a moving cell as the mean flow', () => {
    const { lattice, tensor } = movingCell(3, 0.6);
    expect(
      fieldObservables(lattice, { tensor, fluid: landauMatchField(tensor) }, 1).observables
        .meanFlow,
    ).toBeCloseTo(0.6, 10);
  });
});
