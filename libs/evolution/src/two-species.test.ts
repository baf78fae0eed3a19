import {
  createGrid,
  energyMomentum,
  entropy,
  equilibriumOf,
  moments,
  quarkShare,
  sampleOnGrid,
  speciesParts,
  thermalState,
  type Grid,
} from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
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

test('the error norm sees a change of the quarks, however dense the gluons are', () => {
  const grid = createGrid({ nf: 3, shape: [16] });
  const f = sampleOnGrid(grid, (_p, _cos, _phi, { name }) => (name === 'gluon' ? 1e6 : 0.5));
  expect(relativeSize(grid, onlyQuarks(grid, f), f)).toBeGreaterThan(0.8);
});

const stateOf = (grid: Grid, gluons, quarks) =>
  sampleOnGrid(grid, (p, cos, phi, { name }) => {
    const tilt = grid.symmetry === 'none' ? 0.2 * Math.sqrt(1 - cos ** 2) * Math.cos(phi) : 0;
    return (name === 'gluon' ? gluons : quarks)(p * (1 + 0.2 * cos ** 2 + tilt));
  });
const none = () => 0;
const warm = (p) => (2 * Math.exp((-p * p) / 4)) / p;
const sea = (p) => (p < 3 ? 1 : 0);
// Strong screening makes the rate of g g → q q̄ negative, which drives empty quarks below zero.
const dense = (p) => 1e3 * Math.exp(-16 * p * p);

/** The last state of the solver's evolution, after a check of all that holds by construction. */
async function evolveSoundly(grid: Grid, f0: Float64Array, options, physics = {}) {
  const events = grid.rays > 1 ? 1024 : undefined;
  const solver = await createSolver({ grid, physics, events, workers: 1 });
  const frames = await evolve(solver, f0, { ...options, onViolation });
  const [initial] = energyMomentum(grid, f0).tensor;
  frames.forEach(({ f }, at) => {
    expect(Math.min(...f)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...quarksOf(grid, f))).toBeLessThanOrEqual(1);
    energyMomentum(grid, f).tensor[0].forEach((value, axis) => {
      expect(Math.abs(value - initial[axis]) / initial[0]).toBeLessThan(1e-10);
    });
    expect(entropy(grid, f)).toBeGreaterThan(entropy(grid, frames[at - 1]?.f ?? f0));
  });
  return frames[frames.length - 1].f;
}

test.each([
  ['gluons alone', [20], 3, warm, none, 10],
  ['gluons alone at weak coupling', [16], 3, warm, none, 0.03],
  ['dense gluons', [20], 3, dense, none, 10],
  ['a Fermi sea without gluons', [14, 3], 3, none, sea, 10],
  ['quarks of six flavours, among which a gluon decays', [16], 6, none, (p) => 0.7 * sea(p), 10],
])('the solver thermalises %s', async (_, shape, nf, gluons, quarks, lambda) => {
  const grid = createGrid({ shape, nf, pmin: 0.05, pmax: 10 });
  const f0 = stateOf(grid, gluons, quarks);
  const times = [0.1, 10, 3e4].map((t) => t / lambda ** 2);
  const f = await evolveSoundly(grid, f0, { times }, { lambda });
  expect(quarkShare(grid, f)).toBeCloseTo(quarkShare(grid, equilibriumOf(grid, f0)), 3);
});

test('the steppers agree on a flowing state whose tail they must keep above zero', async () => {
  const grid = createGrid({ shape: [10, 5, 4], nf: 2, pmin: 0.3, pmax: 10 });
  const f0 = stateOf(grid, (p) => 2 * sea(p), none);
  const shares: number[] = [];
  for (const stepper of STEPPERS) {
    const f = await evolveSoundly(grid, f0, { times: [0.02, 0.1], stepper, tolerance: 1e-3 });
    shares.push(quarkShare(grid, f));
  }
  expect(Math.max(...shares) / Math.min(...shares)).toBeCloseTo(1, 1);
});

test.each([[[9]], [[9, 4]], [[7, 3, 5]]])('equilibrium stays on the grid %j', async (shape) => {
  const grid = createGrid({ shape, nf: 3 });
  const f0 = thermalState(grid, 1.1);
  const solver = await createSolver({ grid, events: 1024, workers: 1 });
  const [{ f }] = await evolve(solver, f0, { times: [10] });
  expect(Math.max(...f.map((value, node) => Math.abs(value / f0[node] - 1)))).toBeLessThan(1e-9);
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

test.each([[[24]], [[24, 5]], [[24, 5, 4]]])(
  'putting f back within its bounds keeps the number, the energy and the momentum on %j',
  (shape) => {
    const grid = createGrid({ nf: 3, shape });
    const before = degenerate(grid);
    const y = before.with(20 * grid.rays, -1e-4).with((24 + 12) * grid.rays + 1, 1.001);
    const f = restoreBounds(grid, y, before);
    expect(Math.min(...f)).toBeGreaterThan(0);
    expect(Math.max(...quarksOf(grid, f))).toBeLessThanOrEqual(1);
    expect(moments(grid, f).number / moments(grid, y).number).toBeCloseTo(1, 12);
    const [found, due] = [f, y].map((state) => energyMomentum(grid, state).tensor[0]);
    due.forEach((value, axis) => expect((found[axis] - value) / due[0]).toBeCloseTo(0, 12));
  },
);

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
