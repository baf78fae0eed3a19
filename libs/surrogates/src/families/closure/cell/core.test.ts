import { plasmaOf } from '@ektlab/grids';
import { range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RATE } from '../../../../assembly/closure/layout.js';
import {
  cellOf,
  charges,
  collided,
  randomClosure,
  RAYS,
  SPHERE,
} from '../testing/random-closure.js';
import { thermalMoments, thermalShares } from './channels.js';
import { ClosureCore } from './core.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

function loaded(closure, cell) {
  const core = new ClosureCore(closure);
  core.setRays(cell.rays);
  core.load(cell.moments);
  return core;
}

/** The least M₄ of an f ≤ 1 with these M₂ and M₃, which is that of a filled shell. */
function filledShell(m2, m3) {
  const outer = (inner) => Math.cbrt(3 * m2 + inner ** 3);
  let [low, high] = [0, m3 / m2];
  for (let pass = 0; pass < 50; pass++) {
    const inner = (low + high) / 2;
    if (outer(inner) ** 4 - inner ** 4 < 4 * m3) low = inner;
    else high = inner;
  }
  return (outer(low) ** 5 - low ** 5) / 5;
}

/** Whether each ray's moments, where they count at all, are those of an f that its species can have. */
function isRealisable({ rays, moments }, plasma, least) {
  const count = rays.share.length;
  const thermal = thermalMoments(plasma);
  const isRay = (species, ray) => {
    const [m2, m3, m4] = [0, 1, 2].map(
      (n) => thermal[3 * species + n] * moments[(3 * species + n) * count + ray],
    );
    if (![m2, m3, m4].every((value) => value >= 0 && value < Infinity)) return false;
    if (m3 <= least) return true;
    if (m2 * m4 < m3 ** 2) return false;
    return species === 0 || (4 * m3 >= (3 * m2) ** (4 / 3) && m4 >= filledShell(m2, m3));
  };
  return plasma.species.every((_, species) => range(count).every((ray) => isRay(species, ray)));
}

describe.each([0, 3])('with %i flavours and random weights', (nf) => {
  const plasma = plasmaOf(nf);
  const closureOf = (seed, size) => randomClosure(seed, size, { plasma });
  const held = (gluons, quarks) => (nf ? [gluons, quarks] : [gluons]);

  test.each([
    [0, 0, 0],
    [0.3, 0.4, 0],
    [0.48, 0.64, 0],
    [0, 0, 0.8],
    [0.3, -0.4, -0.6],
    [0.1, 0, 0.9],
  ])('a thermal cell that moves at (%f, %f, %f) c stays as it is', (vx, vy, vz) => {
    const cell = cellOf(
      (x, y, z) => [0.3 / (1 - vx * x - vy * y - vz * z), ...held(1, 1)],
      vz ? SPHERE : RAYS,
    );
    const after = collided(closureOf(1, 5), cell, 10);
    const changes = after.moments.map((value, at) => Math.abs(value / cell.moments[at] - 1));
    expect(Math.max(...changes)).toBeLessThan(2e-4);
  });

  test('equilibrium attracts a moving cell that starts with no quarks', () => {
    const cases = fc.record({
      seed: fc.nat(1000),
      vx: between(0, 0.7),
      vz: fc.constantFrom(0, 0.5),
    });
    fc.assert(
      fc.property(cases, ({ seed, vx, vz }) => {
        const closure = closureOf(seed, 1);
        let cell = cellOf(
          (x, _, z) => [1 / (1 - vx * x - vz * z) / Math.hypot(1, 1.5 * z), ...held(0.6, 0)],
          vz ? SPHERE : RAYS,
        );
        const distance = () => Math.max(...loaded(closure, cell).excess().map(Math.abs));
        expect(distance()).toBeGreaterThan(0.8);
        for (let step = 0; step < 4; step++) cell = collided(closure, cell, 80);
        expect(distance()).toBeLessThan(1e-3);
        const { quarkShare } = loaded(closure, cell).describe();
        expect(quarkShare).toBeCloseTo((10.5 * nf) / (16 + 10.5 * nf), 3);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test('any step keeps energy and momentum, and the moments realisable', () => {
    const cells = fc.record({
      seed: fc.nat(1000),
      speed: between(0, 0.999),
      // The angle of the flow to the plane. 0 is a cell that is even in z.
      tilt: fc.oneof(fc.constant(0), between(-Math.PI / 2, Math.PI / 2)),
      squeeze: between(0, 100),
      quarks: fc.oneof(fc.constant(0), between(0, 2)),
      occupancy: between(-6, 3),
      temperature: between(-2, 2),
      duration: between(-4, 3),
    });
    fc.assert(
      fc.property(cells, ({ seed, speed, tilt, squeeze, quarks, ...logs }) => {
        const [vx, vz] = [speed * Math.cos(tilt), speed * Math.sin(tilt)];
        const cell = cellOf(
          (x, _, z) => [
            10 ** logs.temperature / (1 - vx * x - vz * z) / Math.hypot(1, squeeze * (z - vz)),
            ...held(10 ** logs.occupancy, quarks),
          ],
          tilt ? SPHERE : RAYS,
        );
        const after = collided(closureOf(seed, 3), cell, 10 ** logs.duration);
        const [was, is] = [cell, after].map((each) => charges(each, plasma));
        for (const at of was.keys()) expect(Math.abs(is[at] - was[at]) / was[0]).toBeLessThan(2e-5);
        expect(isRealisable(after, plasma, 1e-11 * was[0])).toBe(true);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('near equilibrium a quadrupole decays by its linear rates', () => {
    const closure = closureOf(4, 2);
    const size = 1e-4;
    const ripple = (x, y) => 1 + size * (x * x - y * y);
    const core = loaded(
      closure,
      cellOf((x, y) => [1, ...held(ripple(x, y), ripple(x, y))]),
    );
    core.computeRates();
    const shape = RAYS.x[0] ** 2 - RAYS.y[0] ** 2;
    const { length } = thermalShares(plasma);
    for (const n of range(length)) {
      const rate = closure.linear[2].slice(length * n, length * (n + 1)).reduce((a, b) => a + b);
      expect(-core.read(RATE + n)[0] / (size * shape * rate)).toBeCloseTo(1, 1);
    }
  });

  test('steps converge at second order', () => {
    const closure = closureOf(2, 1);
    const start = cellOf((x, _, z) => [1 / Math.hypot(1, z), ...held(0.7 + 0.2 * x * x, 0.4)]);
    const [coarse, fine, exact] = [2, 4, 16].map(
      (steps) =>
        range(steps).reduce((cell) => collided(closure, cell, 0.06 / steps), start).moments,
    );
    const error = (moments) => Math.max(...moments.map((value, at) => Math.abs(value - exact[at])));
    expect(error(coarse) / error(fine)).toBeGreaterThan(3);
  });
});

test('the rates are smooth where the first quarks appear', () => {
  const closure = randomClosure(3, 1, { plasma: plasmaOf(3) });
  const [none, few] = [0, 1e-6].map((quarks) => {
    const core = loaded(
      closure,
      cellOf((_x, _y, z) => [1 / Math.hypot(1, 2 * z), 2, quarks]),
    );
    core.computeRates();
    return core.read(RATE, 6);
  });
  expect(Math.max(...none.map((rate, at) => Math.abs(rate - few[at])))).toBeLessThan(1e-3);
});
