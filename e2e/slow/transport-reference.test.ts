// Transport against separate codes, and against the homogeneous solver.
import { expect, it } from 'vitest';
import { rtaCollisions, solverCollisions, transport } from '@ektlab/transport';
import {
  collisionOf,
  eventOf,
  failedCells,
  homogeneousErrors,
  REFERENCE,
  waveError,
} from '@ektlab/transport/testing';

it.each(REFERENCE.waves)('the solver meets the wave with k = $k T', async (wave) => {
  const collisions = await solverCollisions({ events: 8192, polars: 8 });
  expect(await waveError(wave, 16, { collisions, azimuths: 16 })).toBeLessThan(0.005);
});

it.each([4, 10] as const)('a uniform event at ξ = %i agrees with evolve', async (squeeze) => {
  const options = { collisions: await solverCollisions(), squeeze, azimuths: 8 };
  const errors = await homogeneousErrors([1, 2, 5, 10, 30], options);
  expect(errors.energy).toBeLessThan(0.005);
  expect(errors.pressure).toBeLessThan(0.005);
});

it('the solver reaches the Navier-Stokes pressure of the η/s that it is given', async () => {
  const options = {
    times: [1, 12],
    collisions: await solverCollisions({ etaOverS: 0.16 }),
    azimuths: 8,
  };
  const event = eventOf(1, [1, 1], () => 300);
  const [own, rta] = await Promise.all(
    [options.collisions, rtaCollisions(0.16)].map(async (collisions) => {
      const { tensor } = (await transport(event, { ...options, collisions })).frames[1];
      return 1 / 3 - tensor.zz[0] / tensor.tt[0];
    }),
  );
  expect(own / rta).toBeCloseTo(1, 1);
});

it.each([0.08, 1])('a lumpy event runs to 10 fm at η/s = %f', async (etaOverS) => {
  const event = eventOf(24, [60, 60], collisionOf(0));
  const { frames } = await transport(event, {
    times: [0.2, 10],
    azimuths: 24,
    collisions: rtaCollisions(etaOverS),
  });
  expect(failedCells(frames[1])).toBe(0);
  expect(frames[1].observables.outsideValidity).toBeLessThan(1e-3);
  expect(Math.abs(frames[1].observables.imbalance)).toBeLessThan(1e-3);
});
