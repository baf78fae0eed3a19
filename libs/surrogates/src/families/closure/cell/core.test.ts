import { applyNetwork, loadEngine } from '@ektlab/networks';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHANNELS, EXCESS, RATE } from '../../../../assembly/closure/layout.js';
import { cellOf, charges, randomClosure, RAYS } from '../testing/random-closure.js';
import { ClosureCore } from './core.js';
import { closureRates } from './graph.js';

const { count } = RAYS;
const between = (min, max) => fc.double({ min, max, noNaN: true });

function collided(closure, cell, duration) {
  const core = new ClosureCore(closure);
  core.setRays(cell.rays);
  expect(core.load(cell.moments)).toBe(true);
  const moments = cell.moments.slice();
  core.collide(duration / core.temperature(), moments);
  return { rays: cell.rays, moments };
}

function distance(closure, cell) {
  const core = new ClosureCore(closure);
  core.setRays(cell.rays);
  core.load(cell.moments);
  return Math.max(...core.read(EXCESS, CHANNELS).map(Math.abs));
}

test.each([0, 0.5, 0.8])('a thermal cell that moves at %f c stays as it is', (speed) => {
  const cell = cellOf((x, y) => [0.3 / (1 - speed * (0.6 * x + 0.8 * y)), 1]);
  const after = collided(randomClosure(1, 5), cell, 10);
  const changes = after.moments.map((value, at) => Math.abs(value / cell.moments[at] - 1));
  expect(Math.max(...changes)).toBeLessThan(2e-4);
});

test.each([1, 2, 3])('equilibrium attracts a moving cell, with random weights %i', (seed) => {
  const closure = randomClosure(seed);
  let cell = cellOf((x, _, z) => [1 / (1 - 0.4 * x) / Math.hypot(1, 1.5 * z), 0.6]);
  expect(distance(closure, cell)).toBeGreaterThan(0.8);
  for (let step = 0; step < 8; step++) cell = collided(closure, cell, 20);
  expect(distance(closure, cell)).toBeLessThan(1e-3);
});

test('any step keeps energy and momentum, and the moments positive and realisable', () => {
  const cells = fc.record({
    seed: fc.nat(1000),
    speed: between(0, 0.999),
    squeeze: between(0, 100),
    logOccupancy: between(-6, 3),
    logTemperature: between(-2, 2),
    logDuration: between(-4, 3),
  });
  fc.assert(
    fc.property(cells, ({ seed, speed, squeeze, logOccupancy, logTemperature, logDuration }) => {
      const cell = cellOf((x, _, z) => [
        10 ** logTemperature / (1 - speed * x) / Math.hypot(1, squeeze * z),
        10 ** logOccupancy,
      ]);
      const after = collided(randomClosure(seed, 3), cell, 10 ** logDuration);
      const [was, is] = [cell, after].map(charges);
      for (const at of [0, 1, 2]) expect(Math.abs(is[at] - was[at]) / was[0]).toBeLessThan(2e-5);
      const { moments } = after;
      expect(moments.every((value) => value >= 0 && value < Infinity)).toBe(true);
      const narrowest = Array.from({ length: count }, (_, ray) =>
        moments[count + ray] > 1e-12 * was[0]
          ? (moments[ray] * moments[2 * count + ray]) / moments[count + ray] ** 2
          : 1,
      );
      expect(Math.min(...narrowest)).toBeGreaterThan(0.7049);
    }),
    { seed: 1, numRuns: 60 },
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

test.each(['silu', 'relu', 'tanh', 'elu', 'gelu'] as const)(
  'the SIMD core follows the plain form with %s',
  async (activation) => {
    const closure = randomClosure(5, 1, activation);
    const raw = cellOf((x, y, z) => [
      1 / Math.hypot(1, 2 * z, 0.8 * (x + y)),
      0.8 + 0.3 * (x * x - y * y),
    ]);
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
      direction: byRay([RAYS.x, RAYS.y, RAYS.z]),
      share: byRay([RAYS.share]),
    });
    await program.close();

    const step = 5e-4;
    const after = collided(closure, { rays: RAYS, moments }, step).moments;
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
