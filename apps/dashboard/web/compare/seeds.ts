import type { ComparedExperiment } from '@ektlab/workspace';

export interface Points {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** No result depends on where a run is reported to. */
const isSetting = (field: string): boolean => field !== 'seed' && !field.startsWith('tracking.');

/**
 * The sets of two or more experiments that differ in nothing but their seed. A copy with the same
 * seed is no further sample, and is left out.
 */
export function seedGroupsOf<T extends Pick<ComparedExperiment, 'differences'>>(
  experiments: readonly T[],
): T[][] {
  const groups = new Map<string, T[]>();
  for (const experiment of experiments) {
    const { differences } = experiment;
    const key = JSON.stringify(Object.entries(differences).filter(([field]) => isSetting(field)));
    const group = groups.get(key) ?? [];
    if (group.every((other) => other.differences.seed !== differences.seed))
      groups.set(key, [...group, experiment]);
  }
  return [...groups.values()].filter(({ length }) => length > 1);
}

/** `deviation` is the standard deviation of a sample, with n − 1. */
export function spreadOf(values: readonly number[]): { mean: number; deviation: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, deviation: Math.sqrt(squares / (values.length - 1)) };
}

/** Every curve's value at each x that all of them have, so that none drops out on the way. */
export function commonPoints(curves: readonly Points[]): { x: number[]; values: number[][] } {
  const tables = curves.map(({ x, y }) => new Map(x.map((at, i) => [at, y[i]])));
  const x = (curves[0]?.x ?? []).filter((at) => tables.every((table) => table.has(at)));
  return { x, values: x.map((at) => tables.map((table) => Number(table.get(at)))) };
}

/** The best value after each trial, from the first that was complete. */
export function bestSoFar({
  improvements,
  trials,
}: ComparedExperiment['searches'][number]): Points {
  const x: number[] = [];
  const y: number[] = [];
  for (const [at, { number, value }] of improvements.entries()) {
    const end = improvements[at + 1]?.number ?? Math.max(trials, number + 1);
    for (let trial = number; trial < end; trial++) {
      x.push(trial);
      y.push(value);
    }
  }
  return { x, y };
}
