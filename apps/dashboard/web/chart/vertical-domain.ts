import { extent } from 'd3-array';
import { domainOf, isDrawable } from './axis-scale.js';
import { pointsWithin, type ChartSpec, type Domain, type Series } from './chart-spec.js';

/** The values of a series that are in sight, or else both ends of their bands or error bars. */
function valuesOf(series: Series, { x }: ChartSpec, spread?: 'band' | 'error'): number[] {
  const points = pointsWithin(series, x).filter((i) => isDrawable(series.x[i], x));
  if (!spread) return points.map((i) => series.y[i]);
  const half = series.style === 'bars' ? undefined : series[spread];
  return half ? points.flatMap((i) => [series.y[i] - half[i], series.y[i] + half[i]]) : [];
}

/**
 * Bands, and the error bars of curves, widen the axis by at most the height of the curves on each
 * side, so that these keep about a third of it. A flat curve has no shape to lose, nor have markers.
 * A log axis follows the values alone, since a lower bound may come arbitrarily close to zero.
 */
export function verticalDomain(spec: ChartSpec): Domain {
  const { y: axis, series } = spec;
  const values = series.flatMap((one) => valuesOf(one, spec));
  const [low = NaN, high = NaN] = extent(values.filter((value) => isDrawable(value, axis)));
  const isFlat = !(high - low > 1e-6 * Math.max(Math.abs(low), Math.abs(high)));
  const held = (end: number): number =>
    isFlat ? end : Math.max(2 * low - high, Math.min(end, 2 * high - low));
  const ends = series.flatMap((one) => [
    ...valuesOf(one, spec, 'band').map(held),
    ...valuesOf(one, spec, 'error').map(/joined|dots|rings/.test(one.style) ? Number : held),
  ]);
  return domainOf(axis.scale === 'log' ? values : [...values, ...ends], axis, 0.06);
}

/** Whether the vertical axis cuts off any band, or any error bar. */
export function isCut(spec: ChartSpec, spread: 'band' | 'error'): boolean {
  const ends = spec.series.flatMap((one) => valuesOf(one, spec, spread));
  if (!ends.length) return false;
  const [low, high] = verticalDomain(spec);
  return ends.some((end) => end < low || end > high);
}
