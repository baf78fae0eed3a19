import type { RefineRound, StoredMember, StoredShard } from '@ektlab/workspace';
import { mean } from 'd3-array';
import { errorOf } from '../../evolutions/compare.js';
import type { InitialCondition } from '../../evolutions/observation.js';
import { observeStarts } from '../../evolutions/observe-starts.js';
import type { RunContext } from '../../run/context.js';
import type { RefineConfig } from '../../schema/refine.js';
import { rankMembers } from '../../training/score.js';
import { drawsEvents } from './events.js';
import { measuringStarts } from './starts.js';

/** Gives the members' error on what no round learns from, and the members in their new order. */
type Measure = (
  members: readonly StoredMember[],
  onProgress: (fraction: number) => void,
) => Promise<{ members: readonly StoredMember[] } & Pick<RefineRound, 'error' | 'inTolerances'>>;

/** A closure that learns from events is measured as in the search, and its best member comes first. */
export function createMeasure(
  run: RunContext,
  refine: RefineConfig,
  own: readonly InitialCondition[],
  shards: readonly StoredShard[],
): Measure {
  if (drawsEvents(run.experiment)) {
    return async (members, onProgress) => {
      const ranked = await rankMembers(run, members, shards, onProgress);
      const error = Math.sqrt(mean(ranked, (each) => each.error ** 2) ?? NaN);
      return { members: ranked.map(({ member }) => member), error, inTolerances: true };
    };
  }
  const heldOut = measuringStarts(run.experiment, refine, own);
  return async (members, onProgress) => {
    const observed = await observeStarts(run, heldOut, members, { inFull: false, onProgress });
    return { members, error: errorOf(observed, members[0].elastic.settings.family) };
  };
}
