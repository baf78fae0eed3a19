import { applyNetwork, loadEngine } from '@ektlab/networks';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHANNELS, EXCESS, RATE } from '../../../../assembly/closure/layout.js';
import {
  cellOf,
  charges,
  collided,
  randomClosure,
  RAYS,
  SPHERE,
} from '../testing/random-closure.js';
import { ClosureCore } from './core.js';
import { closureRates } from './graph.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

function distance(closure, cell) {
  const core = new ClosureCore(closure);
  core.setRays(cell.rays);
  core.load(cell.moments);
  return Math.max(...core.read(EXCESS, CHANNELS).map(Math.abs));
}

test.each([
  [0, 0, 0],
  [0.3, 0.4, 0],
  [0.48, 0.64, 0],
  [0, 0, 0.8],
  [0.3, -0.4, -0.6],
  [0.1, 0, 0.9],
])('a thermal cell that moves at (%f, %f, %f) c stays as it is', (vx, vy, vz) => {
  const cell = cellOf((x, y, z) => [0.3 / (1 - vx * x - vy * y - vz * z), 1], vz ? SPHERE : RAYS);
  const after = collided(randomClosure(1, 5), cell, 10);
  const changes = after.moments.map((value, at) => Math.abs(value / cell.moments[at] - 1));
  expect(Math.max(...changes)).toBeLessThan(2e-4);
});

test.each([1, 2, 3, 4, 5])('equilibrium attracts a moving cell, with random weights %i', (seed) => {
  const vz = seed > 3 ? 0.5 : 0;
  const closure = randomClosure(seed);
  let cell = cellOf(
    (x, _, z) => [1 / (1 - 0.4 * x - vz * z) / Math.hypot(1, 1.5 * z), 0.6],
    vz ? SPHERE : RAYS,
  );
  expect(distance(closure, cell)).toBeGreaterThan(0.8);
  for (let step = 0; step < 8; step++) cell = collided(closure, cell, 20);
  expect(distance(closure, cell)).toBeLessThan(1e-3);
});

test('any step keeps energy and momentum, and the moments positive and realisable', () => {
  const cells = fc.record({
    seed: fc.nat(1000),
    speed: between(0, 0.999),
    // The angle of the flow to the plane. 0 is a cell that is even in z.
    tilt: fc.oneof(fc.constant(0), between(-Math.PI / 2, Math.PI / 2)),
    squeeze: between(0, 100),
    occupancy: between(-6, 3),
    temperature: between(-2, 2),
    duration: between(-4, 3),
  });
  fc.assert(
    fc.property(cells, ({ seed, speed, tilt, squeeze, ...logs }) => {
      const [vx, vz] = [speed * Math.cos(tilt), speed * Math.sin(tilt)];
      const cell = cellOf(
        (x, _, z) => [
          10 ** logs.temperature / (1 - vx * x - vz * z) / Math.hypot(1, squeeze * (z - vz)),
          10 ** logs.occupancy,
        ],
        tilt ? SPHERE : RAYS,
      );
      const count = cell.rays.share.length;
      const after = collided(randomClosure(seed, 3), cell, 10 ** logs.duration);
      const [was, is] = [cell, after].map(charges);
      for (const at of was.keys()) expect(Math.abs(is[at] - was[at]) / was[0]).toBeLessThan(2e-5);
      const { moments } = after;
      expect(moments.every((value) => value >= 0 && value < Infinity)).toBe(true);
      const narrowest = Array.from({ length: count }, (_, ray) =>
        moments[count + ray] > 1e-12 * was[0]
          ? (moments[ray] * moments[2 * count + ray]) / moments[count + ray] ** 2
          : 1,
      );
      expect(Math.min(...narrowest)).toBeGreaterThan(0.7049);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('near equilibrium a quadrupole decays by its linear rates, whatever the weights', () => {
  const closure = randomClosure(4, 2);
  const core = new ClosureCore(closure);
  const size = 1e-4;
  core.setRays(RAYS);
  core.load(cellOf((x, y) => [1, 1 + size * (x * x - y * y)]).moments);
  core.computeRates();
  const shape = RAYS.x[0] ** 2 - RAYS.y[0] ** 2;
  for (const n of [0, 1]) {
    const rate = closure.linear[2].slice(3 * n, 3 * n + 3).reduce((a, b) => a + b);
    expect(-core.read(RATE + n)[0] / (size * shape * rate)).toBeCloseTo(1, 1);
  }
});

test.each([
  ...(['silu', 'relu', 'tanh', 'elu', 'gelu'] as const).map((activation) => ({
    activation,
    odd: 0,
  })),
  { activation: 'silu', odd: 1 },
] as const)(
  'the SIMD core follows the plain form with $activation, and odd harmonics of size $odd',
  async ({ activation, odd }) => {
    const rays = odd ? SPHERE : RAYS;
    const { count } = rays;
    const closure = randomClosure(5, 1, activation);
    const raw = cellOf(
      (x, y, z) => [
        1 / Math.hypot(1, 2 * z + odd * (x - 0.4 * y), 0.8 * (x + y)),
        0.8 + 0.3 * (x * x - y * y),
      ],
      rays,
    );
    // A departure in the number alone has every harmonic, and leaves the cell at rest.
    rays.z.forEach(
      (z, ray) =>
        (raw.moments[ray] *= 1 + odd * 0.2 * Math.exp(z + 0.7 * rays.x[ray] - 0.5 * rays.y[ray])),
    );
    const temperature = charges(raw)[0] ** 0.25;
    const moments = raw.moments.map(
      (value, at) => value / temperature ** (3 + Math.floor(at / count)),
    );
    const byRay = (columns) =>
      Float32Array.from(
        { length: count * columns.length },
        (_, at) => columns[at % columns.length][Math.floor(at / columns.length)],
      );

    const program = await (
      await loadEngine()
    ).compile({
      inputs: { moments: [1, count, 3], direction: [1, count, 3], share: [1, count, 1] },
      compute: (tf, cell) => ({
        rates: closureRates(
          tf,
          { linear: closure.linear, network: (x) => applyNetwork(tf, closure.network, x) },
          cell as never,
        ),
      }),
    });
    const { rates } = await program.run({
      moments: byRay([0, 1, 2].map((n) => moments.subarray(n * count))),
      direction: byRay([rays.x, rays.y, rays.z]),
      share: byRay([rays.share]),
    });
    await program.close();

    const step = 5e-4;
    const after = collided(closure, { rays, moments }, step).moments;
    const own = byRay(
      [0, 1, 2].map((n) =>
        after.map((value, at) => (value - moments[at]) / step).subarray(n * count),
      ),
    );
    const largest = Math.max(...rates.map(Math.abs));
    expect(largest).toBeGreaterThan(1);
    expect(Math.max(...own.map((value, at) => Math.abs(value - rates[at]))) / largest).toBeLessThan(
      0.01,
    );
  },
);
