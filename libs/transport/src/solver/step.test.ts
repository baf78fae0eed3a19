import { GLUON_PLASMA } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { expect, test } from 'vitest';
import { createRayFan, raysAt } from '../rays/rays.js';
import { advance } from './advance.js';
import { acceptConserving } from './conserve.js';
import { createRestGrid } from './rest-grid.js';

const fanOf = (azimuths) =>
  createRayFan({ geometry: 'box', from: 0, to: 1, squeeze: 4, azimuths, polarStep: 0.3 });

test('a fast cell whose rest frame has gained a small dipole gets its energies back', () => {
  const rays = raysAt(fanOf(48), 0);
  const [ut, ux] = [5, Math.sqrt(24)];
  const dopplers = rays.x.map((x) => ut - ux * x);
  const thermal = dopplers.map((doppler) => doppler ** -4);
  const next = thermal.map(
    (energy, ray) => energy / (1 + (0.05 * (ut * rays.x[ray] - ux)) / dopplers[ray]),
  );
  const values = Float32Array.from(thermal);
  expect(acceptConserving(values, next, rays, { ut, ux, uy: 0, uz: 0 })).toBe(true);
  values.forEach((value, ray) => expect(value / thermal[ray]).toBeCloseTo(1, 4));
});

test('holes among the soft gluons fill in a step, and nothing overshoots', async () => {
  const options = { physics: DEFAULT_PHYSICS, events: 4096, momenta: 24, polars: 4 };
  const grid = await createRestGrid(options, GLUON_PLASMA, fanOf(8), 0);
  const rays = grid.directions.length;
  const thermal = Float64Array.from(
    { length: 24 * rays },
    (_, node) => 1 / Math.expm1(grid.p[Math.floor(node / rays)]),
  );
  const holed = thermal.map((f, node) => (node < rays ? f * 0.8 ** node : f));
  const after = advance(holed, {
    grid,
    times: new Float64Array(rays).fill(0.1),
    steps: 1,
    seed: 0,
  });
  const ratios = after.map((f, node) => f / thermal[node]).subarray(0, 8 * rays);
  expect(Math.min(...ratios)).toBeGreaterThan(0.9);
  expect(Math.max(...ratios)).toBeLessThan(2);
});
