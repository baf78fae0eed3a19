import { expect, test } from 'vitest';
import { eventFigures, isWithinThresholds, ofRepeats } from './event-figures.js';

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

test("an error in the anisotropy counts from the mean of the solver's runs, and beyond their scatter", () => {
  const repeats = ofRepeats([observed(1, 0.009), observed(1.002, 0.011)]);
  const figuresAt = (anisotropy) =>
    eventFigures([{ ...runsOf('dilute', 0, observed(1, anisotropy)), ...repeats }], undefined);
  expect(figuresAt(0.0105).anisotropyError).toMatchObject({ value: 0 });
  expect(figuresAt(0.013)).toMatchObject({
    anisotropyError: { value: expect.closeTo(0.2, 6) },
    cellError: { value: expect.closeTo(0.001, 5) },
  });
});
