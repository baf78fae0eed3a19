// Which limits of the collisions' range a run has passed, at the step where most energy was outside.
import { percent, rounded } from '@ektlab/base';
import type { RangeLimit } from '../collisions/collisions.js';
import { total } from '../fields/statistics.js';
import type { Excess, Observer } from '../state/observer.js';

/** A limit that less of the energy has passed is not named. */
const NOTABLE_SHARE = 0.005;

interface RangeWatch extends Observer {
  /** Takes in a step that no observer sees. */
  add(time: number, excesses: readonly Excess[]): void;
  /** A sentence on that step, or nothing if it passed no limit. */
  describe(): string | undefined;
}

function energyOf(excesses: readonly Excess[]): number {
  return total(excesses.map(({ share }) => share));
}

export function createRangeWatch(limits: readonly RangeLimit[] = []): RangeWatch {
  const notes: { time: number; excesses: readonly Excess[] } = { time: 0, excesses: [] };

  function clauseOf({ limit, share, value }: Excess): string {
    const { quantity, end, bound } = limits[limit];
    return `${quantity} was about ${rounded(value, 3)} in ${percent(share)} of the energy, where the ${end} is ${rounded(bound, 3)}`;
  }

  function add(time: number, excesses: readonly Excess[]): void {
    if (energyOf(excesses) > energyOf(notes.excesses)) Object.assign(notes, { time, excesses });
  }

  return {
    notes,
    add,
    afterCollisions: ({ time }, state) => add(time, limits.length > 0 ? state.excesses() : []),
    describe() {
      const notable = notes.excesses.filter(({ share }) => share >= NOTABLE_SHARE);
      if (notable.length === 0) return undefined;
      const clauses = notable.sort((a, b) => b.share - a.share).map(clauseOf);
      return `By ${rounded(notes.time, 3)} fm, ${clauses.join('; ')}.`;
    },
  };
}
