import type { EventSummary } from '@ektlab/formats';
import { isSliced, nearestPlane, reaches } from '../../src/protocol/planes.js';
import { isRatio, type ChartGroup } from './chart-groups.js';
import { LEAST_SHARE } from './map-fields.js';
import { greatest } from './map-scale.js';

type Series = EventSummary['observables'];

function column(profiles: EventSummary['profiles'] = {}, slice: number): Series {
  const entries = Object.entries(profiles);
  return Object.fromEntries(entries.map(([name, rows]) => [name, rows.map((row) => row[slice])]));
}

/** A run with the observables of its slice nearest to `at`, or with none if it ends before that. */
export function onSlice(summary: EventSummary, at: number): EventSummary {
  if (!isSliced(summary)) return summary;
  const { lattice, profiles, profileErrors } = summary;
  if (!reaches(lattice, { axis: 'z', at })) return { ...summary, observables: {} };
  const slice = nearestPlane(lattice, { axis: 'z', at });
  if (slice === nearestPlane(lattice, { axis: 'z', at: 0 })) return summary;
  return { ...summary, observables: column(profiles, slice), errors: column(profileErrors, slice) };
}

export const THIN_NOTE = 'Slices below 10^{−3} of the largest energy are left out.';

/** For each slice, whether it holds enough energy for its ratios to mean something. */
export function denseSlices(energy: readonly number[]): boolean[] {
  const least = LEAST_SHARE * greatest(energy);
  return energy.map((value) => value > least);
}

export type ProfileKind = Pick<ChartGroup, 'label' | 'skipsZero'>;

/** For each slice, whether its value of a profile is drawn. */
export function shownSlices(
  kind: ProfileKind,
  energy: readonly number[],
  values: readonly number[],
): boolean[] {
  if (!isRatio(kind)) return values.map(() => true);
  return denseSlices(energy).map((isDense, at) => isDense && !(kind.skipsZero && values[at] === 0));
}
