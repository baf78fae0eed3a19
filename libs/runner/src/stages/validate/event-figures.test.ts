import { expect, test } from 'vitest';
import { eventFigures, isWithinThresholds } from './event-figures.js';
import { withRepeats } from './repeats.js';

/** A run of one cell, which ends with this T^ττ and anisotropy. */
function observed(energy, anisotropy) {
  const lookOf = (value, re) => ({
    cells: [value],
    slices: [{ transverseEnergy: 1, anisotropy: [re, 0] }],
  });
  return {
    looks: [lookOf(1, 0), lookOf(energy, anisotropy)],
    series: { observables: { transverseEnergy: [1, energy] } },
    seconds: 1,
    etaOverS: 0.51,
  };
}

function runsOf(name, anisotropy, ...members) {
  const [solver, rta] = [observed(1, anisotropy), observed(1.1, 0)];
  return { name, drawn: {}, etaOverS: 0.5, solver, rta, members };
}

const dense = runsOf('dense', 0.1, observed(1.005, 0.101), observed(0.995, 0.2));
const dilute = runsOf('dilute', 0.01, observed(1.001, 0.011), observed(1.003, 0.01));
const round = runsOf('round', 1e-6, observed(1.03, -1e-6), observed(1.03, 0));

test("the figures are the first member's, and name the event on which they are worst", () => {
  expect(eventFigures([dense, dilute, round], undefined)).toMatchObject({
    cellError: { value: expect.closeTo(0.03, 6), event: 'round' },
    anisotropyError: { value: expect.closeTo(0.1, 6), event: 'dilute' },
    errorOverRta: expect.closeTo(0.036 / 0.3, 6),
    viscosityError: expect.closeTo(0.02, 6),
    barCoverage: { absence: 'no calibrated bars' },
  });
  expect(eventFigures([round], undefined).anisotropyError).toHaveProperty('absence');
});

test('the coverage is the share of the events whose bars reach the solver', () => {
  const bars = { transverseEnergy: { factor: 1, floor: 0.01 } };
  const { barCoverage } = eventFigures([dense, dilute, round], bars);
  expect(barCoverage).toEqual({ value: expect.closeTo(2 / 3, 6) });
});

test('an event widens the range only if it meets every threshold', () => {
  const within = (thresholds) =>
    [dense, dilute, round].map((runs) => isWithinThresholds(runs, thresholds));
  expect(within({})).toEqual([true, false, false]);
  expect(within({ anisotropyError: 'off' })).toEqual([true, true, false]);
});

/** The solver gives 0.01 first, and then the `later` anisotropies. */
async function repeated(member, later, thresholds = {}) {
  const asked = [];
  const runs = await withRepeats(runsOf('dilute', 0.01, member), thresholds, async (repeat) => {
    asked.push(repeat);
    return observed(1.003, later[repeat - 1]);
  });
  return { asked, runs, figures: eventFigures([runs], undefined) };
}

test.each([
  ['meets its anisotropy', observed(1, 0.0102), {}],
  ['misses only its energy', observed(1.5, 0.01), {}],
  ['has no threshold for its anisotropy', observed(1, 0.02), { anisotropyError: 'off' }],
])('the solver does not run again an event that %s', async (_, member, thresholds) => {
  const { asked, runs } = await repeated(member, [], thresholds);
  expect([asked, runs.repeated]).toEqual([[], undefined]);
});

test("a missed anisotropy that lies within the solver's scatter is settled by a second run", async () => {
  const { asked, runs, figures } = await repeated(observed(1, 0.0115), [0.012]);
  expect(asked).toEqual([1]);
  expect(runs.repeated).toEqual({ runs: 2, noise: expect.closeTo(1 / 11, 6) });
  expect(figures.anisotropyError).toMatchObject({ value: 0 });
});

test("after three runs, an error counts from the solver's mean, and beyond its scatter", async () => {
  const { asked, figures } = await repeated(observed(1, 0.013), [0.009, 0.011]);
  expect(asked).toEqual([1, 2]);
  expect(figures).toMatchObject({
    anisotropyError: { value: expect.closeTo(0.2, 6) },
    cellError: { value: expect.closeTo(0.002 / 1.002, 6) },
  });
});
