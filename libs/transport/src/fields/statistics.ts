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
  return {
    least: values.reduce((least, value) => Math.min(least, value)),
    peak: values.reduce((most, value) => Math.max(most, value), 0),
  };
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let most = 0;
  for (let at = 0; at < a.length; at++) most = Math.max(most, Math.abs(a[at] - b[at]));
  return most;
}
