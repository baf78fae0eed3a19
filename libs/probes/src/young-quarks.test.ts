import { expect, test } from 'vitest';
import { sourceOf, thermal } from './testing/sources.js';
import { withYoungQuarks } from './young-quarks.js';

/** Thermal gluons at T = 1, and a few quarks with the shape of another temperature. */
function rayWith(temperature: number, amount: number) {
  const source = sourceOf('moments', [
    (species, p, direction) =>
      species ? amount * thermal(temperature)(1, p, direction) : thermal(1)(0, p, direction),
  ]);
  const firstRay = (own) => [0, 1, 2, 3, 4, 5].map((at) => own.read(0, 0)[at * own.rays.count]);
  return [firstRay(source), firstRay(withYoungQuarks(source, 0))];
}

test('plenty of quarks stay as they are', () => {
  const [given, mixed] = rayWith(1.1, 0.5);
  expect(mixed).toEqual(given);
});

test('a few quarks keep their energy, and are softer than the gluons whatever the closure says', () => {
  const [[given, hard], [, soft]] = [rayWith(2, 0.02 / 16), rayWith(0.5, 0.02 * 16)];
  const [g2, g3, g4, q2, q3, q4] = hard;
  expect([g2, g3, g4]).toEqual(given.slice(0, 3));
  expect(q3 / given[4]).toBeCloseTo(1, 4);
  expect(q3 / q2).toBeLessThan(g3 / g2);
  expect(q4 / q3).toBeLessThan(g4 / g3);
  hard.forEach((value, at) => expect(value / soft[at]).toBeCloseTo(1, 3));
});
