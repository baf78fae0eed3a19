import type { RefineRound, StageResults, StoredShard } from './stage-results.js';

/** The first of the rounds with the lowest error. One that is not finite is stored as null. */
export function keptRoundOf(rounds: readonly RefineRound[]): RefineRound {
  const errorOf = ({ error }: RefineRound): number => (Number.isFinite(error) ? error : Infinity);
  return rounds.reduce((kept, round) => (errorOf(round) < errorOf(kept) ? round : kept));
}

/** The new shards that the kept members have learned from. Those of later rounds follow them. */
export function keptShardsOf({ rounds, shards }: StageResults['refine']): StoredShard[] {
  let labels = keptRoundOf(rounds).labels;
  return shards.filter(({ samples }) => (labels -= samples) >= 0);
}
