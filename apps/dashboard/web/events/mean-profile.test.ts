import { expect, it } from 'vitest';
import { meanProfile } from './mean-profile.js';

const EVENTS = [
  { event: 'a', places: [-1, 0, 1, 2], energy: [5, 9, 5, 1], values: [1, 2, 3, 4] },
  { event: 'b', places: [-1, 1], energy: [1e-9, 7], values: [3, 7] },
];

it('averages where every lattice reaches, with the standard error of the mean', () => {
  expect(meanProfile(EVENTS, { label: () => 'Energy (GeV)' })).toEqual({
    places: [-1, 0, 1],
    means: [2, 3.5, 5],
    errors: [1, 1.5, 2].map((error) => expect.closeTo(error, 12)),
    counts: [2, 2, 2],
  });
});

it('leaves the nearly empty slices of an event out of the mean of a ratio', () => {
  expect(meanProfile(EVENTS, { label: 'Ratio' })).toMatchObject({
    means: [1, 2, 5],
    counts: [1, 1, 2],
  });
  expect(meanProfile([], { label: 'Ratio' }).places).toEqual([]);
});

it('does not take an event without flow for one whose flow is decorrelated', () => {
  const events = [EVENTS[0], { ...EVENTS[0], values: [0, 0, 0, 0] }];
  expect(meanProfile(events, { label: 'cos', skipsZero: true }).means).toEqual([1, 2, 3, 4]);
});
