import { groups } from 'd3-array';
import type { OwnObjective } from '../../src/protocol/resources.js';
import type { Axis } from '../chart/chart-spec.js';
import { objectiveAxis } from '../chart/objective.js';
import { isTuned } from '../stages/kind.js';
import type { Picked } from './entry.js';

export type Search<T extends Picked> = Picked['searches'][number] & { readonly entry: T };

/** Only searches of one kernel and one objective share a chart. */
export interface AlikeSearches<T extends Picked> {
  readonly subject: string;
  readonly own?: OwnObjective;
  readonly axis: Axis;
  readonly searches: readonly Search<T>[];
}

function subjectOf({ entry, kernel, objective, isMaximised }: Search<Picked>): string {
  if (isTuned(entry.listed)) return isMaximised ? 'highest value' : 'lowest value';
  return objective === 'evolutionError' ? `${kernel}, by evolutions` : kernel;
}

export function alikeSearches<T extends Picked>(entries: readonly T[]): AlikeSearches<T>[] {
  const all = entries.flatMap((entry) => entry.searches.map((search) => ({ ...search, entry })));
  return groups(all, subjectOf).map(([subject, searches]) => {
    const [{ entry, objective, isMaximised }] = searches;
    const own = isTuned(entry.listed) ? ({ isMaximised, scale: 'linear' } as const) : undefined;
    const axis = objectiveAxis({ own, byEvolution: objective === 'evolutionError' });
    return { subject, own, axis, searches };
  });
}
