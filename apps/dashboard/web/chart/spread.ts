/** The mean of several curves, and their spread about it. */
import type { Points } from './chart-spec.js';

/** `deviation` is the standard deviation of a sample, with n − 1. A NaN spoils both, as it should. */
export function spreadOf(values: readonly number[]): { mean: number; deviation: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(squares / (values.length - 1)) };
}

/** The values at rising `places` within the curve, which is straight between its points. */
function valuesAt({ x, y }: Points, places: readonly number[]): number[] {
  let next = 0;
  return places.map((at) => {
    while (x[next] < at) next++;
    if (x[next] === at) return y[next];
    const share = (at - x[next - 1]) / (x[next] - x[next - 1]);
    return y[next - 1] + share * (y[next] - y[next - 1]);
  });
}

/**
 * Every curve's value at each x within the span that all of them cover, so that none drops out on
 * the way. Their own x may differ: long curves are thinned, and a program reports when it likes.
 */
export function commonPoints(curves: readonly Points[]): { x: number[]; values: number[][] } {
  const x = [...new Set(curves.flatMap((curve) => curve.x))]
    .filter((at) => curves.every(({ x: own }) => at >= own[0] && at <= own[own.length - 1]))
    .sort((a, b) => a - b);
  const columns = curves.map((curve) => valuesAt(curve, x));
  return { x, values: x.map((_, place) => columns.map((column) => column[place])) };
}
