import { expect, test } from 'vitest';
import { eventErrors, inTolerances } from './event-errors.js';

const slice = (transverseEnergy, re, im = 0) => ({ transverseEnergy, anisotropy: [re, im] });
const look = (cells, ...slices) => ({ cells, slices });

test('each error is measured against the peak of its quantity', () => {
  const truth = [
    look([100, 10], slice(50, 0)),
    look([10, 4], slice(40, 0.01)),
    look([2, 1], slice(20, 0.1)),
  ];
  const own = [truth[0], look([10, 4.2], slice(40.1, 0.013, 0.004)), look([2, 1], slice(20, 0.1))];
  const errors = eventErrors(own, truth);
  expect(errors).toEqual({
    cells: expect.closeTo(0.02),
    transverseEnergy: expect.closeTo(0.0025, 6),
    anisotropy: expect.closeTo(0.05, 6),
  });
  expect(inTolerances(errors)).toBeCloseTo(2, 6);
});

test('a faint slice counts with its energy, but not with its anisotropy', () => {
  const truth = [look([1], slice(100, 0.1), slice(10, 0.05), slice(1, 0.5))];
  const own = [look([1], slice(100, 0.1), slice(10, 0.052), slice(1.3, 0))];
  expect(eventErrors(own, truth)).toMatchObject({
    transverseEnergy: expect.closeTo(0.003, 6),
    anisotropy: expect.closeTo(0.02, 6),
  });
});

test('an anisotropy that is noise is not judged', () => {
  const errors = eventErrors([look([1], slice(1, 2e-6))], [look([1], slice(1, -1e-6))]);
  expect(errors).toEqual({ cells: 0, transverseEnergy: 0 });
});

test('a cell that has failed is never within a tolerance', () => {
  const errors = eventErrors([look([NaN, 1], slice(1, 0.1))], [look([1, 1], slice(1, 0.1))]);
  expect(inTolerances(errors)).toBeNaN();
});
