import { dot } from '@ektlab/base';
import { expect, test } from 'vitest';
import { rtaCollisions } from '../collisions/rta.js';
import { transport } from '../run/transport.js';
import { glasmaTime } from '../testing/bjorken.js';
import { eventOf, lumps } from '../testing/cases.js';

const COARSE = { azimuths: 8, polarStep: 0.7, shifts: 1, workers: 1, periodic: true };

/** ∫ τ dτ d²x of 1 and of T^ττ, up to each time. */
async function integrals(event, options, enoughCells?: number) {
  const sums = { volume: 0, energy: 0, cells: 0 };
  const atTimes = [];
  const observer = {
    enoughCells,
    inVolume({ places, rays, sizeOf, read }) {
      for (let place = 0; place < places; place++) {
        const size = sizeOf(place, 0);
        sums.volume += size;
        sums.cells += Number(size > 0);
        if (size > 0) sums.energy += size * dot(rays.share, read(place, 0));
      }
    },
    atTime: () => atTimes.push({ ...sums }),
  };
  const run = await transport(event, { ...COARSE, ...options, observers: [observer] });
  return { atTimes, frames: run.frames };
}

test('the volumes hold all of the energy once', async () => {
  const event = eventOf(8, [8, 8], (x, y) => 1 + lumps(x, y));
  const options = { times: [0, 0.1, 0.3], geometry: 'box', start: 'thermal' };
  const { atTimes, frames } = await integrals(event, { ...options, collisions: rtaCollisions(1) });
  options.times.forEach((time, at) => {
    expect(atTimes[at].volume).toBeCloseTo(64 * time, 9);
    expect(atTimes[at].energy / frames[0].observables.energy).toBeCloseTo(time, 4);
  });
});

test('a tenth of the cells can stand for all', async () => {
  const event = eventOf(8, [40, 40], (x, y) => 1 + lumps(x, y));
  const options = { times: [0.2, 0.6], collisions: rtaCollisions(1) };
  const [, all] = (await integrals(event, options)).atTimes;
  const [, some] = (await integrals(event, options, 160)).atTimes;
  expect(some.cells / all.cells).toBeCloseTo(0.1, 2);
  expect(some.energy / all.energy).toBeCloseTo(1, 2);
  expect(some.volume / all.volume).toBeCloseTo(1, 1);
});

test.each([0.01, 0.3])(
  'from τ = 0 they begin when a cell forms, if the lattice takes over at %f fm',
  async (latticeFrom) => {
    const collisions = { ...rtaCollisions(0.16), kernel: { lambda: 10, speed: 1 } };
    const options = { times: [0, 0.3], latticeFrom, collisions };
    const { atTimes } = await integrals(
      eventOf(2, [1, 1], () => 20),
      options,
    );
    expect(atTimes[1].volume / (2 * (0.3 ** 2 - glasmaTime(20, 1) ** 2))).toBeCloseTo(1, 2);
  },
);
