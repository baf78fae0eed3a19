import type { GridNodes } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { identityOf, spreadOver } from '../grid-network/training-rows.js';
import { fitNeighbourhood, type Neighbourhood } from '../state/neighbourhood.js';
import { createProfiler } from '../state/profile.js';

/** As many states are surveyed as have this many nodes, within a limit. */
const SURVEY_NODES = 20_000_000;
const MOST_SURVEYED = 2000;

/** A worker's trials all have the same data, so it keeps the last result. */
let last: { readonly key?: string; readonly neighbourhood: Neighbourhood } | undefined;

/** The neighbourhood of these training states, from an even sample of them. */
export function surveyData(
  model: GridNodes,
  sets: readonly LabelledStates[],
  reach: number,
): Neighbourhood {
  const identity = identityOf(sets);
  const key = identity && JSON.stringify([identity, model, reach]);
  if (key && key === last?.key) return last.neighbourhood;
  const most = Math.min(MOST_SURVEYED, SURVEY_NODES / sets[0].grid.size);
  const profiles = spreadOver(sets, most, (set) => {
    const profileOf = createProfiler(model, set.grid);
    return (at) => profileOf(set.read(at, at + 1)[0].f);
  });
  last = { key, neighbourhood: fitNeighbourhood(profiles, reach) };
  return last.neighbourhood;
}
