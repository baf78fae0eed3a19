import { createGrid, energyMomentum, QUARK, sampleOnGrid } from '@ektlab/grids';
import { expect, test } from 'vitest';
import { randomClosure } from '../testing/random-closure.js';
import { createEvolver } from './evolution.js';
import { CLOSURE_MOMENTS, closureMomentsOn, fluxOf, momentsOfCell } from './moments.js';
import { expandedGrid, standIn, standInGrid } from './stand-in.js';
import { homogeneousRays, homogeneousStart } from './start.js';

const squeezed = (p, z) => 0.8 / Math.expm1(p * Math.hypot(1, 2 * z));

function firstFrame(grid, f) {
  const start = homogeneousStart(grid, f, { times: [0, 1] });
  const cell = { rays: homogeneousRays(start.fan, 0), moments: Float32Array.from(start.moments) };
  return { t: 0, cell, moments: momentsOfCell(grid.plasma, cell, start.units) };
}

function expectClose(found, wanted, tolerance) {
  expect(Math.abs(found.quarkShare - wanted.quarkShare)).toBeLessThan(1e-6);
  [wanted, ...wanted.species].forEach((own, at) => {
    for (const name of CLOSURE_MOMENTS) {
      const gap = Math.abs([found, ...found.species][at][name] - own[name]);
      expect(gap, name).toBeLessThanOrEqual(/^p[xyz]/.test(name) ? tolerance * own.energy : 1e-6);
    }
  });
}

test.each([
  ['no quarks yet', () => 0],
  ['quarks of another shape', (p, z) => 0.4 / (Math.exp(0.7 * p * Math.hypot(1, z)) + 1)],
])("the start and the stand-in keep each species' moments, with %s", (_, quarks) => {
  const grid = createGrid({ shape: [32, 61], equatorFocus: 2, nf: 3 });
  const f = sampleOnGrid(grid, (p, z, _phi, { name }) =>
    (name === QUARK.name ? quarks : squeezed)(p, z),
  );
  const frame = firstFrame(grid, f);
  expectClose(frame.moments, closureMomentsOn(grid, f), 1e-3);
  const holder = standInGrid(grid);
  expectClose(closureMomentsOn(holder, standIn(holder, frame)), frame.moments, 1e-6);
});

test('the stand-in keeps the moments of a plasma that has streamed freely for long', () => {
  const grid = createGrid({ shape: [24, 41], equatorFocus: 2 });
  const times = [1e-7, 1e-3];
  const start = homogeneousStart(grid, sampleOnGrid(grid, squeezed), {
    times,
    expansion: 'bjorken',
  });
  const frame = createEvolver(randomClosure(1, 0.2))(start)(times[1]);
  const holder = expandedGrid(grid, times[1] / times[0]);
  const kept = closureMomentsOn(holder, standIn(holder, frame));
  for (const name of ['number', 'energy', 'p2'])
    expect(kept[name] / frame.moments[name]).toBeCloseTo(1, 6);
});

test('a state that is odd in p_z evolves as the same state turned towards x', () => {
  const lopsided = (p, along) => 0.9 / Math.expm1(p * (1 - 0.2 * along + 0.5 * along ** 2));
  const evolved = (shape, distribution) => {
    const grid = createGrid({ shape });
    const f = sampleOnGrid(grid, distribution);
    const frame = createEvolver(randomClosure(3, 0.3))(homogeneousStart(grid, f, { times: [2] }))(
      2,
    );
    const [given, kept] = [f, standIn(grid, frame)].map(
      (each) => energyMomentum(grid, each).tensor,
    );
    kept[0].forEach((charge, axis) =>
      expect(Math.abs(charge - given[0][axis]) / given[0][0]).toBeLessThan(1e-3),
    );
    return frame;
  };
  const alongZ = evolved([24, 65], lopsided);
  const alongX = evolved([24, 65, 16], (p, z, phi) =>
    lopsided(p, Math.sqrt(1 - z * z) * Math.cos(phi)),
  );
  expect(fluxOf(alongZ.cell, 0)[2]).toBeGreaterThan(0.1);
  expect(fluxOf(alongZ.cell, 0)[2]).toBeCloseTo(fluxOf(alongX.cell, 0)[0], 3);
  expect(alongZ.moments.pzz / alongX.moments.pxx).toBeCloseTo(1, 2);
  expect(alongZ.moments.number / alongX.moments.number).toBeCloseTo(1, 2);
});
