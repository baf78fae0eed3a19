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
  return [firstRay(source), firstRay(withYoungQuarks(source))];
}

test.each([
  ['thermal quarks', 1, 1],
  ['a few soft ones', 0.6, 0.01],
])('%s stay as they are', (_, temperature, amount) => {
  const [given, bounded] = rayWith(temperature, amount);
  expect(bounded).toEqual(given);
});

test('a few hard quarks become softer than the gluons', () => {
  const [given, [g2, g3, g4, q2, q3, q4]] = rayWith(2, 1e-4);
  expect([g2, g3, g4]).toEqual(given.slice(0, 3));
  expect(q3 / q2).toBeLessThan(g3 / g2);
  expect(q4 / q3).toBeLessThan(g4 / g3);
  expect((q2 * q3) / (given[3] * given[4])).toBeCloseTo(1, 5);
});
