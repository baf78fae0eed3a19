import { dot } from '@ektlab/base';

/** 0 for an empty event, so that no observable is NaN. */
export function ratio(above: number, below: number): number {
  return below > 0 ? above / below : 0;
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function rangeOf(values: Float64Array): { least: number; peak: number } {
  let least = Infinity;
  let peak = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > peak) peak = values[at];
  }
  return { least, peak };
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let most = 0;
  for (let at = 0; at < a.length; at++) most = Math.max(most, Math.abs(a[at] - b[at]));
  return most;
}

/** A profile's mean over the whole event, in which each slice counts with its energy. */
export function meanOverSlices(profile: readonly number[], energies: readonly number[]): number {
  return ratio(dot(profile, energies), total(energies));
}
