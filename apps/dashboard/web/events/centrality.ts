import { deviation, sum } from 'd3-array';
import { numbersIn } from '../design/format.js';

interface CentralityClass {
  readonly from: number;
  readonly to: number;
  readonly count: number;
  readonly mean: number;
  /** The standard error of the mean, which is NaN for a single event. */
  readonly error: number;
}

/**
 * The percentile of each energy, counted from the greatest. The event of rank k among N lies at
 * 100 (k − ½)/N, and equal energies share the mean of their ranks. NaN stays NaN, and is not counted.
 */
export function centralitiesOf(energies: readonly number[]): number[] {
  const sorted = energies.filter(Number.isFinite).sort((a, b) => b - a);
  const spans = new Map<number, [start: number, end: number]>();
  sorted.forEach((energy, rank) => spans.set(energy, [spans.get(energy)?.[0] ?? rank, rank + 1]));
  return energies.map((energy) => {
    const [start, end] = spans.get(energy) ?? [NaN, NaN];
    return (50 * (start + end)) / sorted.length;
  });
}

/** The usual classes of the experiments, or wider ones if those would hold too few events. */
export function defaultEdges(count: number): number[] {
  if (count >= 100) return [0, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
  return count >= 10 ? [0, 20, 40, 60, 80, 100] : [0, 50, 100];
}

/** Undefined unless they are two or more rising percentages. */
export function parseEdges(text: string): number[] | undefined {
  const edges = numbersIn(text.replaceAll('%', ' '));
  const isSound = edges.every((edge, at) => edge <= 100 && (at ? edge > edges[at - 1] : edge >= 0));
  return isSound && edges.length > 1 ? edges : undefined;
}

/** The classes that hold any event. A class has its lower edge, and not its upper. */
export function classMeans(
  points: readonly { centrality: number; value: number }[],
  edges: readonly number[],
): CentralityClass[] {
  return edges.slice(1).flatMap((to, at) => {
    const from = edges[at];
    const values = points
      .filter(
        ({ centrality, value }) => centrality >= from && centrality < to && Number.isFinite(value),
      )
      .map(({ value }) => value);
    const count = values.length;
    const error = (deviation(values) ?? NaN) / Math.sqrt(count);
    return count ? { from, to, count, mean: sum(values) / count, error } : [];
  });
}
