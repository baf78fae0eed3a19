// What every kind of collisions owes to the transport.
import { describe, expect, it } from 'vitest';
import { createRandom } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { shareOut } from '../fields/shares.js';
import { largestDifference } from '../fields/statistics.js';
import { temperatureOf } from '../fields/units.js';
import { createRayFan, raysAt, tensorOfRays, wholeSphere } from '../rays/rays.js';
import { rayEnergies } from '../solver/conserve.js';
import { solverCollisions } from '../solver/solver.js';
import { movingCellDrift } from '../testing/cases.js';
import { turnedCellError } from '../testing/slice-cases.js';
import type { RunOutline } from './collisions.js';
import { rtaCollisions } from './rta.js';
import { createPlainRelaxation } from './testing/plain-relaxation.js';

const span = { from: 0.5, to: 2 };
const half = createRayFan({
  geometry: 'bjorken',
  ...span,
  squeeze: 3,
  azimuths: 12,
  polarStep: 0.5,
});

function settingOf(sphere: 'half' | 'whole', plasma = GLUON_PLASMA) {
  const fan = sphere === 'half' ? half : wholeSphere(half);
  const hottest = temperatureOf(GLUON_PLASMA, 30);
  const run: RunOutline = { plasma, fan, start: { name: 'glasma', squeeze: 3 }, ...span, hottest };
  const rays = raysAt(fan, 1);

  /** A squeezed cell that flows at about `speed`, with noise on every ray. */
  function roughCell(seed: number, speed: number, elevation = 0.7): Float64Array {
    const { uniform } = createRandom(seed);
    const angle = uniform(0, 2 * Math.PI);
    const vz = sphere === 'half' ? 0 : speed * Math.sin(elevation);
    const across = Math.sqrt(speed ** 2 - vz ** 2);
    return rays.x.map((x, ray) => {
      const [y, z] = [rays.y[ray], rays.z[ray]];
      const doppler = 1 - across * (x * Math.cos(angle) + y * Math.sin(angle)) - vz * z;
      return (uniform(10, 20) * (1 - speed ** 2) ** 3) / (doppler ** 2 + 4 * (z - vz) ** 2) ** 2;
    });
  }
  return { run, rays, step: { index: 0, time: 1, duration: 0.15, rays }, roughCell };
}

function chargeError(rays, before, after): number {
  const [first, last] = [before, after].map((each) =>
    tensorOfRays(rays, rayEnergies(each, rays.count)),
  );
  return (
    Math.max(...['tt', 'tx', 'ty', 'tz'].map((name) => Math.abs(last[name] - first[name]))) /
    first.tt
  );
}

const SMALL = { events: 2048, momenta: 16, nodes: 24 };
const SOLVER = await solverCollisions(SMALL);
const SOLVER_WITH_QUARKS = await solverCollisions({ ...SMALL, polars: 6, physics: { nf: 3 } });
const MODELS = [
  { model: rtaCollisions(0.3), quarkShare: 0, sphere: 'half' },
  { model: rtaCollisions(0.3), quarkShare: 0, sphere: 'whole' },
  { model: rtaCollisions(0.3, 2), quarkShare: 0.9, sphere: 'half' },
  { model: rtaCollisions(0.3, 2), quarkShare: 0.9, sphere: 'whole' },
  { model: SOLVER, quarkShare: 0, sphere: 'half' },
  { model: SOLVER_WITH_QUARKS, quarkShare: 0.1, sphere: 'whole' },
] as const;

describe.each(MODELS)(
  '$model.name collisions with a quark share of $quarkShare, on the $sphere sphere',
  ({ model, quarkShare, sphere }) => {
    const { run, rays, step, roughCell } = settingOf(sphere, model.plasma);
    const collisions = model.create(model.settings, run);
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
      expect(chargeError(rays, energies, values)).toBeLessThan(3e-7);
      const spread = ({ tt, tz, zz }) => zz - tz ** 2 / tt;
      expect(spread(after) / spread(before)).toBeGreaterThan(1.005);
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
      expect(
        await movingCellDrift(
          { collisions: model, timeStep: 0.3 },
          speed,
          sphere === 'half' ? 0 : 1,
        ),
      ).toBeLessThan(1e-4);
    });
  },
);

it.each([rtaCollisions(0.3), SOLVER])(
  '$name gives an even cell the same on the whole sphere as on half',
  async (model) => {
    const [even, whole] = [settingOf('half'), settingOf('whole')];
    const energies = even.roughCell(8, 0.5);
    const tensors = [];
    for (const { run, rays, step } of [even, whole]) {
      const collisions = model.create(model.settings, run);
      const values = new Float32Array(model.channels.length * rays.count);
      collisions.fill(
        values,
        Float64Array.of(...energies, ...energies.subarray(half.azimuths)).subarray(0, rays.count),
      );
      await (
        await collisions.prepare(step)
      )([values]);
      tensors.push(Object.values(tensorOfRays(rays, rayEnergies(values, rays.count))));
    }
    expect(largestDifference(tensors[0], tensors[1]) / tensors[0][0]).toBeLessThan(1e-5);
  },
);

it('relaxes a cell that is turned from x to z to the turned result', async () => {
  const { error, change } = await turnedCellError({
    collisions: rtaCollisions(0.3),
    azimuths: 48,
    workers: 1,
  });
  expect(error / change).toBeLessThan(1e-5);
});

it('relaxes dilute cells of a few rays, and cells that race along the beam, with their T^τμ', async () => {
  const { run, rays, step, roughCell } = settingOf('whole');
  const model = rtaCollisions(0.08);
  const collide = await model.create(model.settings, run).prepare(step);
  for (const speed of [0.95, 0.99, 0.995]) {
    const energies = roughCell(6, speed, -Math.PI / 2);
    const values = Float32Array.from(energies);
    expect(await collide([values])).toEqual([0]);
    expect(chargeError(rays, energies, values)).toBeLessThan(3e-7);
  }
  const { uniform, integer } = createRandom(7);
  let failed = 0;
  for (let cell = 0; cell < 500; cell++) {
    const energies = new Float32Array(rays.count);
    const size = 10 ** uniform(-7, 2);
    for (let beams = integer(2, 6); beams > 0; beams--) {
      const ray = integer(0, rays.count - 1);
      energies[ray] = (size * uniform(0.01, 1)) / rays.share[ray];
    }
    const values = energies.slice();
    failed += (await collide([values]))[0];
    expect(values.every((value) => value >= 0)).toBe(true);
    expect(chargeError(rays, energies, values)).toBeLessThan(1e-6);
  }
  expect(failed).toBeLessThan(25);
});

it.each(['half', 'whole'] as const)(
  'relaxes a cell on the %s sphere as the plain form does',
  async (sphere) => {
    const { run, step, roughCell } = settingOf(sphere);
    const model = rtaCollisions(0.1);
    const collide = await model.create(model.settings, run).prepare(step);
    for (const speed of [0, 0.3, 0.6]) {
      const [values, plain] = [0, 1].map(() => Float32Array.from(roughCell(4, speed)));
      await collide([values]);
      createPlainRelaxation(0.1, step)(plain);
      expect(largestDifference(values, plain) / Math.max(...plain)).toBeLessThan(1e-5);
    }
  },
);
