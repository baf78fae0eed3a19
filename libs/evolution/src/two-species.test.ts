import {
  createGrid,
  entropy,
  equilibriumOf,
  moments,
  sampleOnGrid,
  speciesParts,
  type Grid,
} from '@ektlab/grids';
import { relaxation, solverOf } from '@ektlab/kernels/testing';
import { expect, test } from 'vitest';
import { restoreBounds } from './bounds.js';
import { relativeSize } from './error-norm.js';
import { evolve, STEPPERS } from './index.js';
import { kernelOf } from './testing/kernels.js';

const quarksOf = (grid: Grid, f: Float64Array) => speciesParts(grid, f)[1];
const onlyQuarks = (grid: Grid, f: Float64Array) => f.slice().fill(0, 0, grid.size / 2);
const onViolation = () => expect.unreachable('A conservation law is broken.');

/** Gluons, and quarks that fill a sphere. */
const degenerate = (grid: Grid) =>
  sampleOnGrid(grid, (p, _cos, _phi, { name }) =>
    name === 'gluon' ? Math.exp(-p) : 1 / (1 + Math.exp(Math.max(4 * (p - 3), -50))),
  );

test.each(STEPPERS)(
  'quarks appear from none as 1 − exp(−t/τ), with the %s stepper',
  async (stepper) => {
    const grid = createGrid({ nf: 3, shape: [64], pmax: 20 });
    const f0 = sampleOnGrid(grid, (p, _cos, _phi, { name }) =>
      name === 'gluon' ? 2 * Math.exp(-p) : 0,
    );
    const solver = solverOf([relaxation(2)], { grid });
    const frames = await evolve(solver, f0, { times: [0, 0.2, 1, 4], stepper, onViolation });
    frames.forEach(({ t, f }, at) => {
      const share = moments(grid, onlyQuarks(grid, f)).energy / moments(grid, f0).energy;
      expect(share).toBeCloseTo((31.5 / 47.5) * (1 - Math.exp(-2 * t)), 2);
      if (at > 0) expect(entropy(grid, f)).toBeGreaterThan(entropy(grid, frames[at - 1].f));
    });
  },
);

test('the error norm sees a change of the quarks alone', () => {
  const grid = createGrid({ nf: 3, shape: [16] });
  const f = sampleOnGrid(grid, (p) => Math.exp(-p));
  expect(relativeSize(grid, onlyQuarks(grid, f), f)).toBeCloseTo(36 / 52, 12);
});

test('a kernel that would overfill the quarks sees no f above 1, and leaves none', async () => {
  const grid = createGrid({ nf: 3, shape: [24] });
  const f0 = degenerate(grid);
  const final = equilibriumOf(grid, f0);
  let most = 0;
  const kernel = kernelOf(grid, (f) => {
    most = Math.max(most, ...quarksOf(grid, f));
    return f0.map((value, node) => 0.02 * (value - final[node]));
  });
  const [{ f }] = await evolve(kernel, f0, { times: [1], stepper: 'rk4', onViolation });
  expect(most).toBe(1);
  expect(Math.max(...quarksOf(grid, f))).toBeLessThanOrEqual(1);
});

test('putting f back within its bounds keeps the number and the energy', () => {
  const grid = createGrid({ nf: 3, shape: [24] });
  const before = degenerate(grid);
  const y = before.with(20, -1e-6).with(24 + 12, 1.001);
  const f = restoreBounds(grid, y, before);
  expect(Math.min(...f)).toBeGreaterThan(0);
  expect(Math.max(...quarksOf(grid, f))).toBeLessThanOrEqual(1);
  for (const name of ['number', 'energy'] as const) {
    expect(moments(grid, f)[name] / moments(grid, y)[name]).toBeCloseTo(1, 12);
  }
});

test('free streaming dilutes each species by its own law, and keeps the quarks below 1', async () => {
  const grid = createGrid({ nf: 3, shape: [32, 31], pmin: 0.02, equatorFocus: 2 });
  const f0 = degenerate(grid);
  const options = { times: [1, 2], expansion: 'bjorken', collisions: false, onViolation } as const;
  const [, { f }] = await evolve(solverOf([], { grid }), f0, options);
  // The energy of an isotropic start falls to (1/τ² + arcsin(s)/(sτ))/2, with s² = 1 − 1/τ².
  const s = Math.sqrt(3) / 2;
  const [start, end] = [f0, f].map((state) => moments(grid, onlyQuarks(grid, state)));
  expect(end.number / start.number).toBeCloseTo(1 / 2, 8);
  expect(end.energy / start.energy).toBeCloseTo((1 / 4 + Math.asin(s) / (2 * s)) / 2, 2);
  expect(Math.max(...quarksOf(grid, f))).toBeLessThanOrEqual(1);
  expect(quarksOf(grid, f)[5 * grid.rays + 15]).toBeGreaterThan(0.95);
});
