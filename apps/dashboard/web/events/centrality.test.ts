import fc from 'fast-check';
import { expect, it } from 'vitest';
import { centralitiesOf, classMeans, parseEdges } from './centrality.js';

it('counts percentiles from the greatest energy, and gives equal energies the same one', () => {
  expect(centralitiesOf([1, 9, NaN, 5, 5])).toEqual([87.5, 12.5, NaN, 50, 50]);
});

it('puts every event in exactly one class', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 20 })), (energies) => {
      const points = centralitiesOf(energies).map((centrality) => ({ centrality, value: 1 }));
      const counts = classMeans(points, [0, 5, 50, 100]).map(({ count }) => count);
      expect(counts.reduce((sum, count) => sum + count, 0)).toBe(energies.length);
    }),
    { seed: 1 },
  );
});

it('gives a mean its standard error, and a single event none', () => {
  const points = [
    [10, 1],
    [20, 3],
    [30, NaN],
    [50, 7],
  ].map(([centrality, value]) => ({ centrality, value }));
  expect(classMeans(points, [0, 50, 60, 100])).toEqual([
    { from: 0, to: 50, count: 2, mean: 2, error: 1 },
    { from: 50, to: 60, count: 1, mean: 7, error: NaN },
  ]);
});

it('takes only rising percentages as edges', () => {
  expect(parseEdges('0, 2.5% 100')).toEqual([0, 2.5, 100]);
  for (const text of ['', '5', '0 x', '10 5', '0 101', '-1 5'])
    expect(parseEdges(text)).toBeUndefined();
});
