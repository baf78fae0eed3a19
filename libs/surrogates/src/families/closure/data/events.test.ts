import { dot } from '@ektlab/base';
import { plasmaOf } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { rtaCollisions, squareLattice, temperatureOf, transport } from '@ektlab/transport';
import { expect, test } from 'vitest';
import { drawEvent } from './draw-event.js';
import { labelEvent } from './label-event.js';
import { energyOf, singleCells } from './single-cells.js';

test('a quarter of the cells of a mirrored event give the result of all', async () => {
  const domain = { grid: { shape: [] }, physics: DEFAULT_PHYSICS, seed: 0 };
  const { event, options } = drawEvent(domain, 0, { kind: 'flowing', slab: false });
  const times = [1, 1.5].map((factor) => factor * options.times[0]);
  const run = {
    ...options,
    times,
    azimuths: 12,
    polarStep: 1,
    shifts: 1,
    timeStep: 0.3,
    workers: 1,
  };
  const rta = rtaCollisions(0.1);
  const areImages = [];
  function create(settings, outline) {
    const plain = rta.create(settings, outline);
    const prepare = (step) => {
      const collide = singleCells(plain).sharing(step);
      return async (block) => {
        for (const values of block)
          areImages.push(await collide(values, energyOf(values, step.rays)));
        return block.map(() => 0);
      };
    };
    return { ...plain, prepare };
  }
  const [all, shared] = await Promise.all(
    [rta, { ...rta, create }].map(
      async (collisions) => (await transport(event, { ...run, collisions })).frames[1].tensor,
    ),
  );
  expect(areImages.filter(Boolean).length / areImages.length).toBeCloseTo(0.75, 1);
  const peak = Math.max(...all.tt);
  for (const name of ['xx', 'xy', 'xz', 'yz']) {
    const gaps = all[name].map((value, cell) => Math.abs(value - shared[name][cell]));
    expect(Math.max(...gaps) / peak).toBeLessThan(1e-4);
  }
});

test('in a cell with few quarks, the label gives them the energy that the gluons lose', async () => {
  const temperature = 0.5;
  const energy = Float64Array.of((temperature / temperatureOf(plasmaOf(3), 1)) ** 4);
  const drawn = {
    lambda: 5,
    event: { lattice: squareLattice(1, 1), energy },
    options: { times: [0.2, 0.3], start: 'thermal', geometry: 'box', quarkShare: 0.1 },
  };
  const physics = { ...DEFAULT_PHYSICS, nf: 3 };
  const [cell] = await labelEvent(drawn, { physics, events: 4096, seed: 0, cells: 1, history: 0 });
  const { share } = cell.rays;
  // In equilibrium, 16 of 47.5 parts of the energy are the gluons'.
  const energies = (values) =>
    [16, 31.5].map(
      (parts, at) => (parts / 47.5) * dot(share, values.subarray((3 * at + 1) * share.length)),
    );
  const [[gluons, quarks], [loss, gain]] = [cell.moments, cell.rates].map(energies);
  expect(cell.lambda).toBe(5);
  expect((gluons + quarks) / temperature ** 4).toBeCloseTo(1, 3);
  expect(quarks / temperature ** 4).toBeCloseTo(0.1, 1.7);
  expect(-loss / gain).toBeCloseTo(1, 3);
  // Near equilibrium the share relaxes at 0.05 T, and this one is 0.56 short.
  const linear = 0.05 * 0.56 * temperature ** 5;
  expect(gain / linear).toBeGreaterThan(0.7);
  expect(gain / linear).toBeLessThan(2);
});
