import { expect, it } from 'vitest';
import { meanSpectrum, type StoredSpectrum } from './mean-spectrum.js';

/** With these rows at its second time, and nothing at its first. An error that is not given is 0. */
function spectrum(values: number[], given: Record<string, number[]>, more = {}): StoredSpectrum {
  const zeros = values.map(() => 0);
  const names = ['yield', 'error', 'v2', 'v2Error', 'polarisation', 'polarisationError'];
  const entries = names.map((name) => [name, [zeros, given[name] ?? zeros]]);
  const quantities = Object.fromEntries(entries);
  return { geometry: 'bjorken', times: [0, 1], values, quantities, ...more };
}

function atEnd(name: string, ...spectra: StoredSpectrum[]) {
  const { values, errors } = meanSpectrum(spectra).quantities[name];
  return [values[1][0], errors[1][0]];
}

const close = (...values: number[]) => values.map((value) => expect.closeTo(value, 12));

it('gives one event its own values and errors, in rising order, and no ratio where it has no yield', () => {
  const own = spectrum([2, 1], { yield: [4, 8], error: [0.25, 0.5], v2: [0.2, 0.1] });
  const { sizes, count, quantities } = meanSpectrum([own]);
  expect([sizes, count]).toEqual([[1, 2], 1]);
  expect(quantities.yield.values.flat()).toEqual([0, 0, 8, 4]);
  expect(quantities.yield.errors[1]).toEqual([0.5, 0.25]);
  expect(quantities.v2.values.flat()).toEqual([NaN, NaN, 0.1, 0.2]);
});

it('gives the standard error of the mean, but never less than the events’ own errors allow', () => {
  const events = (yields: number[], error: number) =>
    yields.map((value) => spectrum([1], { yield: [value], error: [error] }));
  expect(atEnd('yield', ...events([1, 2, 6], 0.1))).toEqual(close(3, Math.sqrt(7 / 3)));
  expect(atEnd('yield', ...events([5, 5, 5, 5], 0.1))).toEqual(close(5, 0.05));
});

it('gives the v₂ and the polarisation of all the particles together', () => {
  const few = spectrum([1], { yield: [1], v2: [0.1], polarisation: [1] });
  const many = spectrum([1], { yield: [3], v2: [-0.1], polarisation: [-1 / 3] });
  expect(atEnd('v2', few, many)[0]).toBeCloseTo(-0.05, 12);
  // Their leptons have ⟨cos²θ⟩ = 2/5 and 3/10, and 1 + λ cos²θ has (5 + 3λ)/(15 + 5λ).
  const [lambda] = atEnd('polarisation', few, many);
  expect((5 + 3 * lambda) / (15 + 5 * lambda)).toBeCloseTo((2 / 5 + (3 * 3) / 10) / 4, 12);
});

it('adds only events with the same sizes, times and geometry, in whatever order they hold the sizes', () => {
  const huge = { yield: [99, 99] };
  const mean = meanSpectrum([
    spectrum([1, 3], huge),
    spectrum([1, 2], huge, { times: [0.2, 1] }),
    spectrum([1, 2], { yield: [4, 2] }),
    spectrum([1, 2], huge, { geometry: 'box' }),
    spectrum([2, 1], { yield: [4, 8] }),
  ]);
  expect([mean.count, mean.quantities.yield.values[1]]).toEqual([2, [6, 3]]);
  expect(meanSpectrum([])).toBeUndefined();
});
