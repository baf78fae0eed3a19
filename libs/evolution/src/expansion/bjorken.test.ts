import {
  createGrid,
  equilibriumOf,
  gridTemperature,
  moments,
  sampleOnGrid,
  thermalState,
  type Distribution,
} from '@ektlab/grids';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evolve } from '../evolve.js';
import { kernelOf, kurkelaZhu } from '../testing/kernels.js';
import { createExpansionGrid } from '../expansion-grid.js';
import { bjorkenObservables } from './observables.js';
import { createRedshift } from './redshift.js';

/** The exact solution without collisions: p_z falls as 1/τ. */
function streamed(distribution: Distribution, stretch: number): Distribution {
  return (p, cosTheta, phi) => {
    const gain = Math.sqrt(1 + (stretch ** 2 - 1) * cosTheta ** 2);
    return distribution(p * gain, (stretch * cosTheta) / gain, phi);
  };
}

const tilted: Distribution = (p, cos, phi) =>
  Math.exp(-p * (1 + 0.3 * cos + 0.4 * (1 - cos ** 2) * Math.cos(2 * phi)));

test.each([
  ['a thermal state', (p) => 1 / Math.expm1(p), 'axial', undefined],
  ['ξ = 4', kurkelaZhu(4), 'axial', undefined],
  ['ξ = 10', kurkelaZhu(10), 'axial', undefined],
  ['a state without symmetry', tilted, 'none', [48, 81, 5]],
] as const)(
  'free streaming from %s is met to one per cent',
  async (_, distribution, symmetry, shape) => {
    const options = { times: [2, 5, 20], expansion: 'bjorken', collisions: false } as const;
    const { times, collisions } = options;
    const grid = createExpansionGrid({
      distribution,
      symmetry,
      temperature: 1,
      shape,
      times,
      collisions,
    });
    const frames = await evolve(
      kernelOf(grid, (f) => f),
      sampleOnGrid(grid, distribution),
      options,
    );
    const fine = createGrid({
      shape: [300, 401, grid.shape[2]],
      pmin: 1e-5,
      pmax: 40,
      knee: 0.03,
      equatorFocus: 6,
    });
    for (const { t, grid, f } of frames) {
      const expected = moments(fine, sampleOnGrid(fine, streamed(distribution, t / 2)));
      const found = moments(grid, f);
      for (const name of Object.keys(expected)) {
        expect(Math.abs(found[name] / expected[name] - 1), `${name} at ${t}`).toBeLessThan(0.01);
      }
      expect((t * found.number) / (2 * moments(grid, frames[0].f).number)).toBeCloseTo(1, 12);
    }
  },
);

test('the redshift keeps number, and takes energy at the rate of the longitudinal pressure', () => {
  const shapes = fc.constantFrom([16, 9], [24, 12], [12, 7, 5]);
  const between = (min, max) => fc.nat(100).map((step) => min + ((max - min) * step) / 100);
  const property = fc.property(
    shapes,
    between(0, 4),
    between(0, 1),
    between(0.5, 10),
    (shape, equatorFocus, exponent, xi) => {
      const grid = createGrid({ shape, equatorFocus });
      const f = sampleOnGrid(
        grid,
        (p, cos, phi) => kurkelaZhu(xi)(p, cos) + tilted(p, cos, phi) / xi,
      );
      const { number, energy, pzz } = moments(grid, f);
      const change = moments(grid, createRedshift(grid).rate(f, exponent));
      expect(change.number / number).toBeCloseTo(0, 12);
      expect(change.energy / energy).toBeCloseTo(exponent - pzz / energy, 12);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a shell with sharp edges streams with the right energy, and f stays at or above 0', async () => {
  const grid = createGrid({ shape: [48, 41], equatorFocus: 2, pmin: 0.01 });
  const options = { times: [1, 3], expansion: 'bjorken', collisions: false } as const;
  const f0 = sampleOnGrid(grid, (p) => (p > 2 && p < 5 ? 1 : 0));
  const [, { f }] = await evolve(
    kernelOf(grid, (f) => f),
    f0,
    options,
  );
  expect(Math.min(...f)).toBeGreaterThanOrEqual(0);
  const exact = (1 / 9 + Math.atan(Math.sqrt(8)) / Math.sqrt(8)) / 2;
  expect(Math.abs(moments(grid, f).energy / moments(grid, f0).energy / exact - 1)).toBeLessThan(
    0.01,
  );
});

test('a strongly coupled plasma follows viscous hydrodynamics, and the grid follows it', async () => {
  const grid = createGrid({ shape: [32, 21], pmin: 0.05 });
  // The relaxation-time approximation, with τ_R = 5 (η/s)/T.
  const etaOverS = 0.02;
  const kernel = kernelOf(grid, (f) => {
    const pace = gridTemperature(grid, f) / (5 * etaOverS);
    return equilibriumOf(grid, f).map((value, node) => pace * (value - f[node]));
  });
  const times = [2, 20, 22, 200];
  const frames = await evolve(kernel, thermalState(grid, 1), { times, expansion: 'bjorken' });
  for (const frame of frames.slice(1)) {
    const { temperature, wTilde, plOverE } = bjorkenObservables(frame, etaOverS);
    expect(((1 / 3 - plOverE) * 9 * Math.PI * wTilde) / 4).toBeCloseTo(1, 1);
    expect(frame.grid.p[31] / temperature).toBeGreaterThan(14.5);
    expect(frame.grid.p[31] / temperature).toBeLessThan(18);
  }
  const [before, after] = frames.slice(1, 3).map(({ grid, f }) => moments(grid, f));
  const slope = Math.log(after.energy / before.energy) / Math.log(22 / 20);
  expect(slope).toBeCloseTo(-1 - (before.pzz / before.energy + after.pzz / after.energy) / 2, 3);
});

test('the default grid is finer about the equator for a state that will be narrower', () => {
  const spacing = (options) => {
    const defaults = {
      distribution: kurkelaZhu(4),
      symmetry: 'axial',
      temperature: 1,
      times: [1, 100],
    };
    return Math.min(
      ...createExpansionGrid({ ...defaults, ...options }).cosTheta.filter((cos) => cos > 0),
    );
  };
  expect(spacing({ distribution: kurkelaZhu(10) })).toBeLessThan(spacing({}));
  expect(spacing({ lambda: 1 })).toBeLessThan(spacing({}) / 5);
  expect(spacing({ collisions: false })).toBeLessThan(1 / 400 / 2);
  expect(() => spacing({ times: [0, 1] })).toThrow('Give rising times above 0');
});

test('the default grid with quarks follows the temperature of the whole plasma', () => {
  const grid = createExpansionGrid({
    distribution: (p, _cos, _phi, { name }) => (name === 'gluon' ? 1 / Math.expm1(p) : 0),
    nf: 3,
    temperature: 1,
    times: [1, 100],
  });
  expect(grid.size).toBe(2 * grid.p.length * grid.rays);
  expect(grid.p[0] / 0.02).toBeCloseTo((16 / 47.5) ** 0.25, 2);
  expect(grid.p[31] / 15).toBeCloseTo(1, 1);
});
