import { createRandom } from '@ektlab/base';
import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { compareEventBars, fitEventBars, meanOfMembers } from './event-bars.js';
import { uncalibratedObservables } from './event-bars.js';

/** The members of an event share an error of about 1%, and scatter by a tenth of that. */
function eventOf(seed: number, slices?: number[]) {
  const random = createRandom('event', seed);
  const [size, shared] = [10 ** random.uniform(0, 3), 0.01 * random.normal()];
  const seriesWith = (error: number) => {
    const energy = [1, 0.8 * (1 + error / 2), 0.6 * (1 + error)].map((share) => size * share);
    const work = energy.map((value) => size - value);
    const observables = { energy, work, escaped: [0, 0, 0], imbalance: [0, error, error] };
    const inSlices = ([name, values]) => [name, values.map((x) => slices.map((part) => part * x))];
    const profiles = slices && Object.fromEntries(Object.entries(observables).map(inSlices));
    return { observables, profiles };
  };
  const members = range(3).map(() => seriesWith(shared + 0.001 * random.normal()));
  return { name: `${seed}`, members, solver: seriesWith(0) };
}

const fits = fitEventBars(range(20).map((seed) => eventOf(seed)));

test('calibrated bars cover other events, also in slices, where the jackknife does not', () => {
  const others = range(100, 300).map((seed) => eventOf(seed, seed % 2 ? [0.1, 1] : undefined));
  const [calibrated, plain] = [fits, {}].map((own) =>
    others.flatMap((event) => compareEventBars(own, event)),
  );
  expect(new Set(calibrated.map(({ quantity }) => quantity))).toEqual(new Set(['energy', 'work']));
  expect(mean(calibrated, ({ distance, bar }) => Number(distance <= bar))).toBeGreaterThan(0.93);
  expect(mean(plain, ({ distance, bar }) => Number(distance <= bar))).toBeLessThan(0.2);
  // Nor are they far too wide.
  expect(mean(calibrated, ({ distance, bar }) => distance / bar)).toBeGreaterThan(0.15);
});

test('a bar is 0 at the first time, and the same in a profile as in the observable', () => {
  const { members } = eventOf(50, [0.1, 1]);
  const { observables, errors, profileErrors } = meanOfMembers(members, fits);
  expect(observables.energy[2]).toBeCloseTo(
    mean(members, (own) => own.observables.energy[2]),
    10,
  );
  expect(errors.energy[0]).toBeCloseTo(0, 10);
  expect(profileErrors.energy[2]).toEqual([
    expect.closeTo(errors.energy[2] / 10, 10),
    errors.energy[2],
  ]);
  expect(errors.imbalance).toEqual(meanOfMembers(members).errors.imbalance);
});

test('too few events calibrate nothing', () => {
  const few = fitEventBars(range(8).map((seed) => eventOf(seed)));
  expect(uncalibratedObservables(few, false)).toContain('energy');
  expect(uncalibratedObservables(fits, true)).toContain('quarkShare');
  expect(uncalibratedObservables(fits, true)).not.toContain('energy');
});
