// What every kind of collisions owes to the transport.
import { describe, expect, it } from 'vitest';
import { createRandom } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { shareOut } from '../fields/shares.js';
import { largestDifference } from '../fields/statistics.js';
import { temperatureOf } from '../fields/units.js';
import { createRayFan, raysAt, tensorOfRays } from '../rays/rays.js';
import { rayEnergies } from '../solver/conserve.js';
import { solverCollisions } from '../solver/solver.js';
import { movingCellDrift } from '../testing/cases.js';
import type { RunOutline } from './collisions.js';
import { rtaCollisions } from './rta.js';
import { createPlainRelaxation } from './testing/plain-relaxation.js';

const span = { from: 0.5, to: 2 };
const fan = createRayFan({
  geometry: 'bjorken',
  ...span,
  squeeze: 3,
  azimuths: 12,
  polarStep: 0.5,
});
const run: RunOutline = {
  plasma: GLUON_PLASMA,
  fan,
  start: { name: 'glasma', squeeze: 3 },
  ...span,
  hottest: temperatureOf(GLUON_PLASMA, 30),
};
const rays = raysAt(fan, 1);
const step = { index: 0, time: 1, duration: 0.15, rays };

/** A squeezed cell that flows at about `speed`, with noise on every ray. */
function roughCell(seed: number, speed: number): Float64Array {
  const { uniform } = createRandom(seed);
  const angle = uniform(0, 2 * Math.PI);
  return rays.x.map((x, ray) => {
    const doppler = 1 - speed * (x * Math.cos(angle) + rays.y[ray] * Math.sin(angle));
    return (uniform(10, 20) * (1 - speed ** 2) ** 3) / (doppler ** 2 + 4 * rays.z[ray] ** 2) ** 2;
  });
}

const SMALL = { events: 2048, momenta: 16, nodes: 24 };
const MODELS = [
  { model: rtaCollisions(0.3), quarkShare: 0 },
  { model: rtaCollisions(0.3, 2), quarkShare: 0.9 },
  { model: await solverCollisions(SMALL), quarkShare: 0 },
  { model: await solverCollisions({ ...SMALL, polars: 6, physics: { nf: 3 } }), quarkShare: 0.1 },
];

describe.each(MODELS)(
  '$model.name collisions with a quark share of $quarkShare',
  ({ model, quarkShare }) => {
    const collisions = model.create(model.settings, { ...run, plasma: model.plasma });
    const filled = (energies: Float64Array) => {
      const values = new Float32Array(model.channels.length * rays.count);
      collisions.fill(values, shareOut(model.plasma, quarkShare, energies));
      return values;
    };

    it.each([0, 0.4, 0.7, 0.9])('keep energy and momentum to rounding at %f c', async (speed) => {
      const energies = roughCell(1, speed);
      const values = filled(energies);
      expect(await (await collisions.prepare(step))([values])).toEqual([0]);
      const [before, after] = [energies, rayEnergies(values, rays.count)].map((each) =>
        tensorOfRays(rays, each),
      );
      for (const name of ['tt', 'tx', 'ty'] as const) {
        expect(Math.abs(after[name] - before[name]) / before.tt).toBeLessThan(3e-7);
      }
      expect(after.zz / before.zz).toBeGreaterThan(1.005);
      expect(values.every((value) => value >= 0)).toBe(true);
    });

    it('keep a cell of one or two beams finite, with its energy', async () => {
      for (const beams of [[0], [0, 1], [0, 6], [rays.count - 1]]) {
        const energies = rays.share.map((share, ray) => (beams.includes(ray) ? 5 / share : 0));
        const values = filled(energies);
        await (
          await collisions.prepare(step)
        )([values]);
        expect(values.every((value) => value >= 0 && value < Infinity)).toBe(true);
        expect(tensorOfRays(rays, rayEnergies(values, rays.count)).tt).toBeCloseTo(
          5 * beams.length,
          4,
        );
      }
    });

    it('count a single beam, which has no rest frame, as outside their range', async () => {
      const values = filled(rays.share.map((share, ray) => (ray === 0 ? 5 / share : 0)));
      expect(await (await collisions.prepare(step))([values])).toEqual([1]);
    });

    it('give a cell the same result whatever came before it, also in its block', async () => {
      const [first, again] = [0, 1].map(() => filled(roughCell(2, 0.4)));
      await (
        await collisions.prepare(step)
      )([first]);
      await (
        await collisions.prepare({ ...step, index: 1 })
      )([filled(roughCell(3, 0.6))]);
      await (
        await collisions.prepare(step)
      )([filled(roughCell(5, 0.2)), again]);
      expect(again).toEqual(first);
    });

    it('leave a thermal cell that moves as it is', async () => {
      const speed = quarkShare > 0 ? 0.7 : 0.8;
      expect(await movingCellDrift({ collisions: model, timeStep: 0.3 }, speed)).toBeLessThan(1e-4);
    });
  },
);

it('relaxes a cell as the plain form does', async () => {
  const model = rtaCollisions(0.1);
  const collide = await model.create(model.settings, run).prepare(step);
  for (const speed of [0, 0.3, 0.6]) {
    const [values, plain] = [0, 1].map(() => Float32Array.from(roughCell(4, speed)));
    await collide([values]);
    createPlainRelaxation(0.1, step)(plain);
    expect(largestDifference(values, plain) / Math.max(...plain)).toBeLessThan(1e-5);
  }
});
