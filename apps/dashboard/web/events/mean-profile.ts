import type { EventProfile } from '../../src/protocol/events.js';
import { commonPoints, spreadOf } from '../chart/spread.js';
import { shownSlices, type ProfileKind } from './slice-values.js';

interface MeanProfile {
  readonly places: readonly number[];
  readonly means: readonly number[];
  /** The standard error of each mean, which is 0 for a single event. */
  readonly errors: readonly number[];
  /** How many events each mean is of. */
  readonly counts: readonly number[];
}

/** The mean over events, at the places that all their lattices cover. Each counts where it has a value. */
export function meanProfile(events: readonly EventProfile[], kind: ProfileKind): MeanProfile {
  const { x, values } = commonPoints(
    events.map(({ places, energy, values: own }) => {
      const isShown = shownSlices(kind, energy, own);
      return { x: places, y: own.map((value, slice) => (isShown[slice] ? value : NaN)) };
    }),
  );
  const points = x.flatMap((place, at) => {
    const held = values[at].filter(Number.isFinite);
    const { mean, deviation } = spreadOf(held);
    const count = held.length;
    return count ? { place, mean, count, error: count > 1 ? deviation / Math.sqrt(count) : 0 } : [];
  });
  return {
    places: points.map(({ place }) => place),
    means: points.map(({ mean }) => mean),
    errors: points.map(({ error }) => error),
    counts: points.map(({ count }) => count),
  };
}
