import { expect, it } from 'vitest';
import { commonPoints } from '../chart/spread.js';
import { seedGroupsOf } from './seeds.js';

it('groups the experiments that differ in their seed alone, and counts a copy once', () => {
  const experiments = [
    [1, 10],
    [1, 5],
    [2, 10],
    [2, 10],
    [3, 7],
    [4, 5],
  ].map(([seed, lambda], at) => ({ at, differences: { seed, 'physics.lambda': lambda } }));
  expect(seedGroupsOf(experiments).map((group) => group.map(({ at }) => at))).toEqual([
    [0, 2],
    [1, 5],
  ]);
  expect(seedGroupsOf([{ differences: {} }, { differences: {} }])).toEqual([]);
});

it('keeps only the span that every curve covers', () => {
  const curves = [
    { x: [0, 1, 2], y: [9, 8, 7] },
    { x: [1, 2, 3], y: [6, 5, 4] },
  ];
  expect(commonPoints(curves)).toEqual({
    x: [1, 2],
    values: [
      [8, 6],
      [7, 5],
    ],
  });
});

it('joins curves that have their points at different steps, as thinned ones do', () => {
  const curves = [
    { x: [0, 4, 8], y: [8, 4, 2] },
    { x: [1, 5, 9], y: [20, 12, 4] },
  ];
  expect(commonPoints(curves)).toEqual({
    x: [1, 4, 5, 8],
    values: [
      [7, 20],
      [4, 14],
      [3.5, 12],
      [2, 6],
    ],
  });
});
