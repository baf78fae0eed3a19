export function medianOf(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The Mann–Whitney test in its normal approximation, corrected for ties: by how many standard
 * deviations the values of `a` rank below those of `b`.
 */
export function mannWhitneyZ(a: readonly number[], b: readonly number[]): number {
  const all = [...a, ...b];
  const n = all.length;
  const lead = a.flatMap((x) => b.map((y) => Math.sign(y - x) / 2)).reduce((sum, x) => sum + x);
  const ties = all.reduce((sum, x) => sum + all.filter((y) => y === x).length ** 2 - 1, 0);
  const variance = ((a.length * b.length) / 12) * (n + 1 - ties / (n * (n - 1)));
  return variance > 0 ? lead / Math.sqrt(variance) : 0;
}
