import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createGrid } from './create-grid.js';
import { sampleOnGrid } from './distribution.js';
import { thermalState } from './equilibrium.js';
import { interpolateState } from './interpolation.js';
import { moments } from './moments.js';
import * as states from './testing/states.js';

const { between, SEEDED } = states;

const anyGrid = fc
  .record({
    shape: fc.array(fc.integer({ min: 4, max: 9 }), { minLength: 1, maxLength: 3 }),
    pmin: between(0.01, 1),
    pmax: between(5, 20),
    equatorFocus: between(0, 2),
  })
  .map(createGrid);

describe('interpolating a state', () => {
  it('keeps a thermal state thermal between any two grids, past the cutoffs too', () => {
    fc.assert(
      fc.property(anyGrid, anyGrid, between(0.7, 3), (from, to, temperature) => {
        const f = interpolateState(from, thermalState(from, temperature), to);
        expect(states.largestRelativeError(f, thermalState(to, temperature))).toBeLessThan(1e-11);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  it('keeps any state finite and positive, with zeros and spikes', () => {
    const values = fc.array(fc.constantFrom(0, 1e-9, 0.3, 1, 1e6), { minLength: 7, maxLength: 40 });
    fc.assert(
      fc.property(anyGrid, anyGrid, values, (from, to, pattern) => {
        const f = from.volume.map((_, node) => pattern[node % pattern.length]);
        expect(interpolateState(from, f, to).every((x) => x >= 0 && x < Infinity)).toBe(true);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  it('converges at better than second order for a tilted state', () => {
    const state = states.turned(states.squeezed([1, 1.3, 1.8]), [0.4, 0.9, 2]);
    const to = createGrid({ shape: [10, 14, 11] });
    const [coarse, fine] = [16, 32].map((n) => {
      const from = createGrid({ shape: [n, n, n] });
      const f = interpolateState(from, states.sampleCartesian(from, state), to);
      return states.misplacedEnergy(to, f, states.sampleCartesian(to, state));
    });
    expect(fine).toBeLessThan(1e-3);
    expect(coarse / fine).toBeGreaterThan(6);
  });

  it('does not ring at a step', () => {
    const [from, to] = [createGrid({ shape: [20] }), createGrid({ shape: [200] })];
    const step = sampleOnGrid(from, (p) => (p < 3 ? 2 : 0));
    expect(Math.max(...interpolateState(from, step, to))).toBeCloseTo(2, 12);
  });

  it('holds a flat state below pmin, and lets it fall above pmax', () => {
    const from = createGrid({ shape: [10], pmin: 1, pmax: 4 });
    const to = createGrid({ shape: [10], pmin: 0.1, pmax: 8 });
    const f = interpolateState(from, new Float64Array(10).fill(1), to);
    expect(f[0]).toBeCloseTo(1, 12);
    expect(f[9]).toBeCloseTo(1 / 3, 12);
  });

  it.each([[[12]], [[12, 7]]])('averages f over the angles that %j lacks', (shape) => {
    const from = createGrid({ shape: [12, 7, 8] });
    const to = createGrid({ shape, pmin: 0.1, knee: 1 });
    const f = states.sampleCartesian(from, states.squeezed([1, 2, 3]));
    expect(moments(to, interpolateState(from, f, to)).p2).toBeCloseTo(moments(from, f).p2, 12);
  });

  it('spreads an axial state over all azimuths', () => {
    const [from, to] = [createGrid({ shape: [12, 7] }), createGrid({ shape: [12, 7, 5] })];
    const state = states.squeezed([1, 1, 1.5]);
    const f = interpolateState(from, states.sampleCartesian(from, state), to);
    expect(states.largestRelativeError(f, states.sampleCartesian(to, state))).toBeLessThan(1e-12);
  });
});
