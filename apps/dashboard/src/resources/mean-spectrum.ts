import { greatest, groups, sort } from 'd3-array';
import type { MeanSpectrum } from '../protocol/spectra.js';

/** One probe of one event, as its result holds it. */
export interface StoredSpectrum extends Pick<MeanSpectrum, 'geometry' | 'times'> {
  /** The momenta or the masses, in the order in which they were asked for. */
  readonly values: readonly number[];
  /** The quantities and their errors, as [time][value]. */
  readonly quantities: Readonly<Record<string, readonly (readonly number[])[]>>;
}

interface Estimate {
  readonly value: number;
  readonly error: number;
}

/**
 * An event's weight in a ratio, by which the mean is the ratio of all the particles together.
 * The leptons' 1 + λ cos²θ has the norm 1 + λ/3.
 */
const WEIGHTS: Readonly<Record<string, (count: number, ratio: number) => number>> = {
  v2: (count) => count,
  v3: (count) => count,
  polarisation: (count, lambda) => count / (1 + lambda / 3),
};

function errorKey(name: string): string {
  return name === 'yield' ? 'error' : `${name}Error`;
}

/** Unlike d3's, it lets a NaN through, so that a damaged event cannot pass for one with no yield. */
function sum<Term>(terms: readonly Term[], valueOf: (term: Term) => number): number {
  return terms.reduce((total, term) => total + valueOf(term), 0);
}

/**
 * The scatter of the events includes their own errors, but that of a few may be small by chance.
 * So the mean's error is at least what their own errors give.
 */
function weightedMean(terms: readonly (Estimate & { weight: number })[]): Estimate {
  const total = sum(terms, ({ weight }) => weight);
  const mean = sum(terms, ({ weight, value }) => (weight / total) * value);
  const scatter = sum(terms, ({ weight, value }) => (weight * (value - mean)) ** 2);
  const noise = sum(terms, ({ weight, error }) => (weight * error) ** 2);
  const bessel = terms.length / Math.max(terms.length - 1, 1);
  return { value: mean, error: Math.sqrt(Math.max(bessel * scatter, noise)) / total };
}

function sizesOf({ values }: StoredSpectrum): number[] {
  return sort(new Set(values));
}

/** Of the largest set of events that share their geometry, times and sizes. The others cannot be added to them. */
export function meanSpectrum(spectra: readonly StoredSpectrum[]): MeanSpectrum | undefined {
  const kinds = groups(spectra, (own) => JSON.stringify([own.geometry, own.times, sizesOf(own)]));
  const [, events] = greatest(kinds, ([, alike]) => alike.length) ?? [];
  if (!events) return undefined;
  const [{ geometry, times, quantities: held }] = events;
  const sizes = sizesOf(events[0]);

  const meanOf = (name: string, time: number, size: number): Estimate =>
    weightedMean(
      events.map(({ values, quantities }) => {
        const at = values.indexOf(size);
        const value = quantities[name][time][at];
        const weight = WEIGHTS[name]?.(quantities.yield[time][at], value) ?? 1;
        return { value, error: quantities[errorKey(name)][time][at], weight };
      }),
    );
  const names = Object.keys(held).filter((name) => errorKey(name) in held);
  const entries = names.map((name) => {
    const means = times.map((_, time) => sizes.map((size) => meanOf(name, time, size)));
    const values = means.map((row) => row.map(({ value }) => value));
    return [name, { values, errors: means.map((row) => row.map(({ error }) => error)) }];
  });
  return { geometry, times, sizes, count: events.length, quantities: Object.fromEntries(entries) };
}
