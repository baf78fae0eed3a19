import type { ComparedExperiment } from '@ektlab/workspace';
import { groups, range } from 'd3-array';
import type { Points } from '../chart/chart-spec.js';

/** No result depends on where a run is reported to. */
const isSetting = (field: string): boolean => field !== 'seed' && !field.startsWith('tracking.');

/**
 * The sets of two or more experiments that differ in nothing but their seed. A copy with the same
 * seed is no further sample, and is left out.
 */
export function seedGroupsOf<T extends Pick<ComparedExperiment, 'differences'>>(
  experiments: readonly T[],
): T[][] {
  const settingsOf = ({ differences }: T): string =>
    JSON.stringify(Object.entries(differences).filter(([field]) => isSetting(field)));
  return groups(experiments, settingsOf, ({ differences }) => differences.seed)
    .map(([, seeds]) => seeds.map(([, [first]]) => first))
    .filter(({ length }) => length > 1);
}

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

/** The best value after each trial, from the first that was complete. */
export function bestSoFar({
  improvements,
  trials,
}: ComparedExperiment['searches'][number]): Points {
  const points = improvements.flatMap(({ number, value }, at) => {
    const end = improvements[at + 1]?.number ?? Math.max(trials, number + 1);
    return range(number, end).map((trial) => ({ trial, value }));
  });
  return { x: points.map(({ trial }) => trial), y: points.map(({ value }) => value) };
}
