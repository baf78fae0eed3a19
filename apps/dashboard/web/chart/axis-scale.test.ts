import fc from 'fast-check';
import { expect, it } from 'vitest';
import { domainOf, isDrawable, ticksOf } from './axis-scale.js';

const texts = (domain: [number, number], axis = {}) =>
  ticksOf(domain, { label: '', ...axis }, 5).map(({ text }) => text);

it('gives any values a finite domain that holds them, with a few distinct ticks inside it', () => {
  const near = fc
    .tuple(fc.double(), fc.double({ min: 0, max: 1e-4 }))
    .map(([x, gap]) => [x, x * (1 + gap)]);
  fc.assert(
    fc.property(
      fc.oneof(fc.array(fc.double()), near),
      fc.constantFrom('linear', 'log'),
      (values, scale) => {
        const axis = { label: '', scale };
        const [low, high] = domainOf(values, axis, 0.05);
        expect(low < high && Number.isFinite(high - low)).toBe(true);
        expect(values.filter((x) => isDrawable(x, axis) && (x < low || x > high))).toEqual([]);

        const ticks = ticksOf([low, high], axis, 5);
        expect(ticks.length).toBeGreaterThan(0);
        expect(ticks.length).toBeLessThan(12);
        expect(new Set(ticks.map(({ text }) => text)).size).toBe(ticks.length);
        const slack = (high - low) * 1e-5;
        expect(ticks.filter(({ value }) => value < low - slack || value > high + slack)).toEqual(
          [],
        );
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

it('labels ticks with round numbers, and small ones as powers of ten', () => {
  expect(texts([-0.1, 0.42])).toEqual(['−0.1', '0', '0.1', '0.2', '0.3', '0.4']);
  expect(texts([5e-6, 0.02], { scale: 'log' })).toEqual([
    '10^{−5}',
    '10^{−4}',
    '10^{−3}',
    '10^{−2}',
  ]);
  expect(texts([0, 2.1], { integer: true })).toEqual(['0', '1', '2']);
});

it('gives a narrow chart enough ticks to show its scale', () => {
  expect(ticksOf([-4.8, 4.8], { label: '' }, 3).map(({ value }) => value)).toEqual([
    -4, -2, 0, 2, 4,
  ]);
});

it('draws a conserved quantity as flat, whatever its rounding noise', () => {
  const [low, high] = domainOf([0.33, 0.33 + 1e-15], { label: '' }, 0.05);
  expect(high - low).toBeGreaterThan(1e-4);
});
