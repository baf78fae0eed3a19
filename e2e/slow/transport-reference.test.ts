// Transport against separate codes, and against the homogeneous solver.
import { expect, it } from 'vitest';
import { formulaEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { rtaCollisions, solverCollisions, squareLattice, transport } from '@ektlab/transport';
import {
  collisionOf,
  eventOf,
  failedCells,
  homogeneousErrors,
  laboratoryImbalance,
  lumps,
  REFERENCE,
  SLICED_RTA_EVENTS,
  slicedEvent,
  slicedRtaErrors,
  turnedCellError,
  waveError,
} from '@ektlab/transport/testing';

it.each(REFERENCE.waves)('the solver meets the wave with k = $k T', async (wave) => {
  const collisions = await solverCollisions({ events: 8192, polars: 8 });
  expect(await waveError(wave, 16, { collisions, azimuths: 16 })).toBeLessThan(0.005);
});

it('rta meets the profiles of a tilted event on slices', async () => {
  const { energy, ...others } = await slicedRtaErrors(SLICED_RTA_EVENTS[1], 24, {});
  expect(energy).toBeLessThan(0.007);
  expect(Math.max(...Object.values(others))).toBeLessThan(0.03);
});

it('the solver meets the short wave along z', async () => {
  const collisions = await solverCollisions({ events: 8192, polars: 8 });
  expect(await waveError(REFERENCE.waves[1], 16, { collisions, azimuths: 12 }, 'z')).toBeLessThan(
    0.005,
  );
});

it('the solver with quarks gives a cell that is turned from x to z the turned result', async () => {
  const collisions = await solverCollisions({ physics: { nf: 3 } });
  const { error, change } = await turnedCellError({ collisions });
  expect(error / change).toBeLessThan(0.03);
});

it('the solver resolves the dilute ends of an event in η', async () => {
  const event = slicedEvent(
    squareLattice(1, 1),
    13,
    0.7,
    (x, y, eta) => lumps(x, y) * Math.max(1 - (eta - 0.2) ** 2 / 3, 0) ** 3,
  );
  const collisions = await solverCollisions({ events: 4096, polars: 8 });
  const options = { times: [0.2, 1.2], collisions, azimuths: 8, timeStep: 0.3 };
  const [, last] = (await transport(event, options)).frames;
  expect(failedCells(last)).toBe(0);
  expect(Math.max(...last.profiles.outsideValidity)).toBe(0);
  expect(laboratoryImbalance(last)).toBeLessThan(1e-3);
});

it.each([
  [4, 0],
  [10, 0],
  [10, 3],
] as const)(
  'a uniform event at ξ = %i with %i flavours agrees with evolve',
  async (squeeze, nf) => {
    const options = {
      collisions: await solverCollisions({ physics: { nf } }),
      squeeze,
      azimuths: 8,
    };
    const errors = await homogeneousErrors([1, 2, 5, 10, 30], options);
    expect(errors.energy).toBeLessThan(0.005);
    expect(errors.pressure).toBeLessThan(0.005);
    expect(errors.quarkShare).toBeLessThan(0.005);
  },
);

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

it("the solver makes quarks twice as fast at half the kernel's own η/s for their flavours", async () => {
  const event = formulaEvent('20', squareLattice(1, 1));
  const box = { geometry: 'box', start: 'thermal', nf: 3, quarkShare: 0, azimuths: 8 } as const;
  const settings = { ...box, collisions: 'solver', events: 4096 } as const;
  // The separate solver has η/s = 0.8175.
  const scaled = await evolveEvent(event, { ...settings, times: [0, 0.5], etaOverS: 0.8175 / 2 });
  const own = await evolveEvent(event, { ...settings, times: [0, 1] });
  const [fast, slow] = [scaled, own].map(({ observables }) => observables.quarkShare[1]);
  expect(slow).toBeGreaterThan(0.05);
  expect(Math.abs(fast / slow - 1)).toBeLessThan(0.03);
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
