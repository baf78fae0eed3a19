import { createRayFan, raysAt, wholeSphere } from '@ektlab/transport';
import { expect, test } from 'vitest';
import { cellOf, collided, randomClosure, SPHERE } from '../testing/random-closure.js';
import type { Cell } from './cell.js';
import { ClosureCore } from './core.js';

const closure = randomClosure(6);
/** In 1/T. Over longer times, random weights magnify rounding errors. */
const DURATION = 0.1;

/** It moves, is squeezed along a slanted axis, and has no symmetry. */
function lopsided(x: number, y: number, z: number): [number, number] {
  const temperature = 1 / (1 - 0.3 * x + 0.1 * y - 0.2 * z) / Math.hypot(1, 1.5 * z + x - 0.5 * y);
  return [temperature, 0.7 + 0.3 * Math.sin(2 * x + 3 * y * z - z)];
}

/** The largest relative difference, on the rays of `a`. `place` finds such a ray among `b`'s. */
function difference(a: Cell, b: Cell, place = (ray: number) => ray): number {
  const [count, other] = [a, b].map(({ rays }) => rays.share.length);
  const ratios = a.moments.map(
    (value, at) => value / b.moments[Math.floor(at / count) * other + place(at % count)],
  );
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
}

test.each([
  { geometry: 'box', speed: 0.3, isTrusted: true },
  { geometry: 'box', speed: 0.9, isTrusted: false },
  { geometry: 'bjorken', speed: 0.3, isTrusted: true },
  { geometry: 'bjorken', speed: 0.9, isTrusted: false },
] as const)(
  'an even cell at $speed c collides on the whole sphere as on half of it, on the rays of $geometry',
  ({ geometry, speed, isTrusted }) => {
    const fan = createRayFan({
      geometry,
      from: 1,
      to: 2,
      squeeze: 3,
      azimuths: 16,
      polarStep: 0.5,
    });
    const [half, whole] = [fan, wholeSphere(fan)].map((each) =>
      cellOf(
        (x, y, z) => [1 / (1 - speed * x) / Math.hypot(1, 2 * z, x + y), 0.7 + 0.2 * x * y],
        raysAt(each, 1.5),
      ),
    );
    const core = new ClosureCore(closure);
    core.setRays(whole.rays);
    core.load(whole.moments);
    expect(core.trust() === 1).toBe(isTrusted);
    const after = [half, whole].map((cell) => collided(closure, cell, DURATION));
    expect(difference(after[0], half)).toBeGreaterThan(0.1);
    expect(difference(after[0], after[1])).toBeLessThan(5e-5);
  },
);

test.each([0, 0.7])('mirroring a cell in z mirrors the result, with a flow of %f c more', (vz) => {
  const [up, down] = [1, -1].map((sign) => {
    const ray = (x, y, z): [number, number] => {
      const [temperature, occupancy] = lopsided(x, y, sign * z);
      return [temperature / (1 - vz * sign * z), occupancy];
    };
    return collided(closure, cellOf(ray, SPHERE), DURATION);
  });
  const image = (ray: number): number => (ray + SPHERE.count / 2) % SPHERE.count;
  expect(difference(up, down)).toBeGreaterThan(0.1);
  expect(difference(up, down, image)).toBeLessThan(5e-5);
});

test.each([Math.PI / 2, 0.8])(
  'turning a cell and its rays from x to z by %f turns the result',
  (angle) => {
    const cell = cellOf(lopsided, SPHERE);
    const { x, z } = SPHERE;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const rays = {
      ...SPHERE,
      x: x.map((_, ray) => cos * x[ray] - sin * z[ray]),
      z: z.map((_, ray) => sin * x[ray] + cos * z[ray]),
    };
    const [after, turned] = [cell, { ...cell, rays }].map((each) =>
      collided(closure, each, DURATION),
    );
    expect(difference(after, cell)).toBeGreaterThan(0.1);
    expect(difference(after, turned)).toBeLessThan(5e-5);
  },
);
