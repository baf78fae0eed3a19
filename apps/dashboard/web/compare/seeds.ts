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
