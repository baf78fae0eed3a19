import { expect, test } from 'vitest';
import { sortedBy } from './order.js';

const itself = (value) => value;

test('rows without a value come last in both directions', () => {
  const rows = [0.5, undefined, 0.002, null, 0];
  expect(sortedBy(rows, itself)).toEqual([0, 0.002, 0.5, undefined, null]);
  expect(sortedBy(rows, itself, true)).toEqual([0.5, 0.002, 0, undefined, null]);
});

test('the numbers in names count by their size', () => {
  expect(sortedBy(['event_10', 'event_2'], itself)).toEqual(['event_2', 'event_10']);
});
