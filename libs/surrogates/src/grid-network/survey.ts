// Looking at some of the labelled states, and keeping what was found.
import { createRandom } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import type { LabelledState, LabelledStates } from '@ektlab/kernels';
import { sort, sum } from 'd3-array';

/** Reads about `most` states that are spread evenly over the sets, and gives what is made of each. */
export function spreadOver<T>(
  sets: readonly LabelledStates[],
  most: number,
  makerFor: (grid: Grid) => (state: LabelledState) => T,
): T[] {
  const total = sum(sets, ({ count }) => count);
  const share = Math.min(most, total) / total;
  return sets.flatMap((set) => {
    const make = makerFor(set.grid);
    const count = Math.ceil(share * set.count);
    // A random place in each stride, since a fixed one could always meet the same snapshot.
    const random = createRandom('survey');
    return Array.from({ length: count }, (_, k) => {
      const [start, end] = [k, k + 1].map((edge) => Math.floor((edge * set.count) / count));
      const at = random.integer(start, Math.max(start, end - 1));
      return make(set.read(at, at + 1)[0]);
    });
  });
}

/** Of two middle values it gives the upper one, where d3's own would give their mean. */
export function median(values: readonly number[]): number {
  return sort(values)[values.length >> 1];
}

/** Names what is made of these sets with these settings, if each set has a name. */
export function keyOf(sets: readonly LabelledStates[], ...settings: unknown[]): string | undefined {
  const names = sets.map(({ identity }) => identity);
  return names.includes(undefined) ? undefined : JSON.stringify([names, settings]);
}

/** A worker's trials all have the same data, so it keeps the last result that has a key. */
export function keepingLast<T>(): (key: string | undefined, make: () => T) => T {
  const kept = new Map<string | undefined, T>();
  return (key, make) => {
    if (!kept.has(key)) kept.clear();
    const result = kept.get(key) ?? make();
    if (key) kept.set(key, result);
    return result;
  };
}
