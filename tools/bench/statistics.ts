import { median, sum } from 'd3-array';

export function meanOf(values: readonly number[]): number {
  return values.reduce((total, value) => total + value) / values.length;
}

export function medianOf(values: readonly number[]): number {
  return median(values) ?? NaN;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(meanOf(values.map(Math.log)));
}

/**
 * The Mann–Whitney test in its normal approximation, corrected for ties: by how many standard
 * deviations the values of `a` rank below those of `b`.
 */
export function mannWhitneyZ(a: readonly number[], b: readonly number[]): number {
  const all = [...a, ...b];
  const n = all.length;
  const lead = sum(a, (x) => sum(b, (y) => Math.sign(y - x) / 2));
  const ties = sum(all, (x) => all.filter((y) => y === x).length ** 2 - 1);
  const variance = ((a.length * b.length) / 12) * (n + 1 - ties / (n * (n - 1)));
  return variance > 0 ? lead / Math.sqrt(variance) : 0;
}
