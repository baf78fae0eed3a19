import { createGrid, type Grid } from '@ektlab/grids';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFormula, sample, type Formula } from '../testing/untrained.js';
import { distanceFromData, fitNeighbourhood } from './neighbourhood.js';
import { createProfiler } from './profile.js';

const grid = createGrid({ shape: [24, 17, 16] });
const profileOf = createProfiler(grid.nodes, grid);
const near = fitNeighbourhood(
  Array.from({ length: 80 }, (_, seed) => profileOf(sample(grid, randomFormula(seed, 0)))),
  1.3,
);
const distance = (formula: Formula, on: Grid = grid) =>
  distanceFromData(near, grid.nodes, on, sample(on, formula));
const thermal = (...p: number[]) => 1 / Math.expm1(Math.hypot(...p));

test('equilibrium is at no distance, and nearly all new states of the same family are near', () => {
  expect(distance(thermal)).toBeLessThan(1e-3);
  const others = Array.from({ length: 20 }, (_, k) => distance(randomFormula(1000 + k, 0)));
  expect(others.filter((each) => each > near.radius).length).toBeLessThanOrEqual(1);
});

test.each<[string, Formula]>([
  ['in p', (...p) => thermal(...p) * (1 + 0.5 * Math.sin(4 * Math.hypot(...p)))],
  [
    'in angle',
    (x, y, z) =>
      thermal(x, y, z) * (1 + (0.5 * (x ** 3 - 3 * x * y * y)) / Math.hypot(x, y, z) ** 3),
  ],
])('a ripple %s, which hardly changes a moment, is far', (_, formula) => {
  expect(distance(formula)).toBeGreaterThan(3 * near.radius);
});

test('a distance does not depend on the temperature, the axes or the grid', () => {
  const squeezed: Formula = (x, y, z) => 1.5 * thermal(x, y, 1.4 * z);
  const expected = distance(squeezed);
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(within(0.01, 100), within(0, Math.PI), (temperature, angle) => {
    const other = createGrid({ shape: [32, 21, 20], temperature, pmax: 17 * temperature });
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((each) => each / temperature);
    const turned: Formula = (x, y, z) =>
      squeezed(cos * x - sin * z, y / temperature, sin * x + cos * z);
    expect(Math.abs(distance(turned, other) - expected)).toBeLessThan(0.1 * near.radius);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test('a neighbourhood that is cut short is refused', () => {
  const cut = { ...near, factor: near.factor.slice(0, 40) };
  expect(() => distanceFromData(cut, grid.nodes, grid, sample(grid, thermal))).toThrow(/damaged/);
});
