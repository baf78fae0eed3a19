import { describe, expect, it } from 'vitest';
import { noCollisions, rtaCollisions } from '../collisions/rta.js';
import { largestDifference } from '../fields/statistics.js';
import { solverCollisions } from '../solver/solver.js';
import { besselError, eventOf, lumps, REFERENCE, rtaEventErrors } from '../testing/cases.js';
import { transport } from './transport.js';

const workers = 1;

describe('free streaming', () => {
  it.each([100, 10_000])('gives the Bessel functions at ξ = %i', async (squeeze) => {
    expect(await besselError(16, { collisions: noCollisions(), squeeze })).toBeLessThan(0.002);
  });

  it('cools a thermal plasma as the closed form says', async () => {
    const options = { times: [1, 7], collisions: noCollisions(), start: 'thermal' } as const;
    const { frames } = await transport(
      eventOf(1, [1, 1], () => 1),
      options,
    );
    expect(frames[1].tensor.tt[0] / ((1 / 49 + Math.atan(48 ** 0.5) / 48 ** 0.5) / 2)).toBeCloseTo(
      1,
      3,
    );
  });
});

describe('rta', () => {
  it.each(REFERENCE.rtaEvents)(
    'meets the reference event $name, even on 48² cells',
    async (event) => {
      const errors = await rtaEventErrors(event, 48, { workers, azimuths: 16 });
      expect(errors.energies).toBeLessThan(0.003);
      expect(errors.centre).toBeLessThan(0.01);
      expect(errors.anisotropy).toBeLessThan(0.03);
    },
  );

  it('converges at second order in the time step and the cell size together', async () => {
    const [coarse, middle, fine] = await Promise.all(
      [1, 2, 4].map(async (factor) => {
        const { frames } = await transport(
          eventOf(8, [32 * factor, 1], (x) => 40 + 30 * Math.sin((Math.PI * x) / 4)),
          {
            times: [0.2, 3],
            collisions: rtaCollisions(0.3),
            periodic: true,
            timeStep: 0.2 / factor,
            azimuths: 24,
            shifts: 1,
            workers,
          },
        );
        return frames[1].tensor.tt.filter((_, cell) => cell % factor === 0);
      }),
    );
    const order = Math.log2(largestDifference(coarse, middle) / largestDifference(middle, fine));
    expect(order).toBeCloseTo(2, 0);
  });

  it.each([0.1, 1])(
    'damps sound at a small η/s as Navier-Stokes does, at a time step of %f',
    async (timeStep) => {
      // At T = 1/fm the amplitude goes as exp(−(2/3)(η/s)k²t), and 4√3 π/k is two periods.
      const [e, k, etaOverS] = [(16 * Math.PI ** 2 * 0.19733) / 30, 0.1, 0.05];
      const event = eventOf((2 * Math.PI) / k, [32, 1], (x) => e * (1 + 0.01 * Math.cos(k * x)));
      const times = [0, (4 * Math.sqrt(3) * Math.PI) / k];
      const box = { geometry: 'box', periodic: true, start: 'thermal', times, timeStep } as const;
      const { frames } = await transport(event, { ...box, collisions: rtaCollisions(etaOverS) });
      const { tt } = frames[1].tensor;
      const damping = -Math.log((tt[16] - tt[0]) / (0.02 * e));
      expect(damping / ((2 / 3) * etaOverS * k * k * times[1])).toBeCloseTo(1, 1);
    },
  );

  it('reaches the Navier-Stokes pressure of its η/s', async () => {
    const options = { times: [0.5, 40], collisions: rtaCollisions(0.16) };
    const { tensor } = (
      await transport(
        eventOf(1, [1, 1], () => 300),
        options,
      )
    ).frames[1];
    const temperature = ((30 * tensor.tt[0] * 0.19733 ** 3) / (16 * Math.PI ** 2)) ** 0.25;
    const viscous = (16 * 0.16 * 0.19733) / (9 * 40 * temperature);
    expect((1 / 3 - tensor.zz[0] / tensor.tt[0]) / viscous).toBeCloseTo(1, 1);
  });

  it('closes the energy budget, with the work that the longitudinal pressure does', async () => {
    const times = Array.from({ length: 41 }, (_, at) => 0.3 + 0.05 * at);
    const event = eventOf(7, [14, 14], lumps);
    const { frames } = await transport(event, {
      times,
      collisions: rtaCollisions(0.2),
      fixedGrid: true,
      workers,
    });
    const power = frames.map(({ tensor }) => 0.25 * tensor.zz.reduce((sum, value) => sum + value));
    const simpson = power.map((value, at) => (at % 40 === 0 ? 1 : at % 2 ? 4 : 2) * value);
    const work = (0.05 / 3) * simpson.reduce((sum, value) => sum + value);
    const [first, last] = [frames[0].observables, frames[40].observables];
    expect(last.escaped / first.energy).toBeGreaterThan(0.05);
    expect(Math.abs((last.energy + work + last.escaped) / first.energy - 1)).toBeLessThan(1e-3);
    expect(Math.abs(last.imbalance)).toBeLessThan(1e-5);
  });
});

it("the solver's nodes stream a coarse event's energy as one field does", async () => {
  const event = eventOf(12, [10, 10], lumps);
  const [one, many] = await Promise.all(
    [noCollisions(), await solverCollisions({ nodes: 16 })].map(async (model) => {
      const options = { times: [0.2, 1, 2], azimuths: 8, workers: 1 };
      const { frames } = await transport(event, { ...options, collisions: { ...model, rate: 0 } });
      return frames[2].tensor.tt;
    }),
  );
  expect(largestDifference(one, many) / Math.max(...one)).toBeLessThan(1e-5);
});
