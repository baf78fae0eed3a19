import type { Random } from '@ektlab/base';
import type { StateDescription } from '@ektlab/surrogates';
import { sort } from 'd3-array';

/** A state that the ensemble has passed through, and might be labelled. */
export interface Candidate {
  readonly t: number;
  /** The time that it stands for, in 1/T. */
  readonly dwell: number;
  /** The spread of the members' rates. */
  readonly disagreement: number;
  /** At most 1 inside the training data's range. */
  readonly novelty: number;
  readonly description: StateDescription;
}

/** States nearer than this, where the training range is 2 wide, teach much the same. */
const DUPLICATE_DISTANCE = 0.3;

export type Distance = (a: Candidate, b: Candidate) => number;

/**
 * Picks one at a time the candidate that promises most: the members' disagreement, raised for a
 * state that lasts or lies outside the data, and lowered to zero as it nears an earlier pick.
 */
export function pickUncertain<T extends Candidate>(
  candidates: readonly T[],
  count: number,
  earlier: readonly Candidate[],
  distance: Distance,
  dwellPower: number,
): T[] {
  const pool = candidates.map((candidate) => ({
    candidate,
    worth: candidate.disagreement * candidate.dwell ** dwellPower * Math.max(candidate.novelty, 1),
    freshness: 1,
  }));
  function avoid(picked: Candidate): void {
    for (const entry of pool) {
      const apart = distance(entry.candidate, picked) / DUPLICATE_DISTANCE;
      entry.freshness = Math.min(entry.freshness, apart);
    }
  }

  earlier.forEach(avoid);
  const picks: T[] = [];
  while (picks.length < count && pool.length > 0) {
    const best = pool.reduce((a, b) => (b.worth * b.freshness > a.worth * a.freshness ? b : a));
    pool.splice(pool.indexOf(best), 1);
    picks.push(best.candidate);
    avoid(best.candidate);
  }
  return picks;
}

export function pickAtRandom<T>(candidates: readonly T[], count: number, random: Random): T[] {
  return sort(candidates, () => random.uniform()).slice(0, count);
}
