import {
  createGrid,
  moments,
  occupancyAt,
  sampleOnGrid,
  thermalState,
  type Grid,
} from '@ektlab/grids';
import { describe, expect, test } from 'vitest';
import { DEFAULT_PHYSICS, INTERPOLATIONS } from '../collision-kernel.js';
import { distance } from '../testing/distance.js';
import { createInelasticKernel } from './inelastic-kernel.js';
import { plainInelastic } from './testing/plain-inelastic.js';

const lumpy = (grid: Grid) =>
  sampleOnGrid(
    grid,
    (p, cos, phi, { name }) =>
      Math.exp(-p * (1 + 0.4 * cos)) / (name === 'gluon' ? p : 1.2) +
      0.1 * Math.exp(-((p - 4 - Math.sin(phi)) ** 2)),
  );

/** A step of this height in the gluons, and another in the quarks. */
const steps = (grid: Grid, gluons: number, quarks: number) =>
  sampleOnGrid(grid, (p, _cos, _phi, { name }) =>
    name === 'gluon' ? (p < 2 ? gluons : 0) : p < 3 ? quarks : 0,
  );

// One ray; a part of a vector; and several blocks with a ragged end.
describe.each([
  [[37], 0],
  [[20, 3], 0],
  [[17, 7, 11], 0],
  [[37], 3],
  [[20, 3], 2],
  [[13, 5, 7], 3],
])('on the grid %j with %i flavours', (shape, nf) => {
  const grid = createGrid({ shape, nf });

  test.each(INTERPOLATIONS)('SIMD agrees with the plain form: %s', (interpolation) => {
    const physics = { ...DEFAULT_PHYSICS, lambda: 3, interpolation };
    const withQuarks = nf > 0 ? [steps(grid, 0.1, 1), steps(grid, 0, 0.9999)] : [];
    for (const f of [lumpy(grid), steps(grid, 300, 0), ...withQuarks]) {
      const rate = createInelasticKernel(grid, physics).rate(f);
      expect(distance(grid, rate, plainInelastic(grid, physics, f)())).toBeLessThan(2e-4);
    }
  });

  test('every ray keeps its energy, and so every pressure stays', () => {
    const change = moments(grid, createInelasticKernel(grid).rate(lumpy(grid)));
    expect(Math.abs(change.p2)).toBeGreaterThan(0.01);
    for (const name of ['energy', 'pxx', 'pzz']) expect(Math.abs(change[name])).toBeLessThan(1e-13);
  });

  test('a state that is thermal along each ray is still, whatever their temperatures', () => {
    const f = sampleOnGrid(grid, (p, cos, _phi, species) =>
      occupancyAt(species, p * (1.1 - 0.5 * cos)),
    );
    const rate = createInelasticKernel(grid).rate(f);
    expect(Math.max(...rate.map((value, node) => Math.abs(value / f[node])))).toBeLessThan(1e-10);
  });

  test.each(INTERPOLATIONS)('the implicit solve inverts 1 − hJ: %s', (interpolation) => {
    const kernel = createInelasticKernel(grid, { interpolation });
    // Near equilibrium the medium's own change, which J leaves out, is of higher order.
    const f = thermalState(grid, 1);
    const wave = sampleOnGrid(grid, (p, cos, phi, { degeneracy }) =>
      Math.cos(2 * p + cos + phi + degeneracy - 16),
    );
    const x = f.map((value, node) => value * wave[node]);
    const [more, less] = [1e-3, -1e-3].map((size) =>
      kernel.rate(f.map((value, node) => value + size * x[node])),
    );
    const step = nf > 0 ? 0.15 : 0.05;
    const b = x.map((value, node) => value - (step * (more[node] - less[node])) / 2e-3);
    const solved = kernel.linearize?.(f, step)(b) ?? b;
    expect(distance(grid, b, x)).toBeGreaterThan(0.2);
    expect(distance(grid, solved, x)).toBeLessThan(interpolation === 'entropic' ? 1e-3 : 0.05);
    expect(moments(grid, solved).energy).toBeCloseTo(moments(grid, b).energy, 12);
  });
});

test('a grid too narrow for any splitting has no rate', () => {
  const grid = createGrid({ shape: [8], pmin: 1, pmax: 1.5 });
  expect([...createInelasticKernel(grid).rate(lumpy(grid))]).toEqual(Array(8).fill(0));
});

test('a full Fermi sea without gluons has no rate', () => {
  const grid = createGrid({ shape: [8], nf: 6 });
  expect([...createInelasticKernel(grid).rate(steps(grid, 0, 1))]).toEqual(Array(16).fill(0));
});

test('a state that is not finite gives NaN, and leaves the kernel usable', () => {
  const grid = createGrid({ shape: [16] });
  const kernel = createInelasticKernel(grid);
  const before = kernel.rate(lumpy(grid));
  expect(kernel.rate(lumpy(grid).with(3, Infinity)).every(Number.isNaN)).toBe(true);
  expect(kernel.rate(lumpy(grid))).toEqual(before);
});
