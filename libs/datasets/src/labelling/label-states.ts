import { InputError } from '@ektlab/base';
import { assertState, gridFromNodes, type Grid } from '@ektlab/grids';
import { MOST_SHARD_NODES } from '../shards/format.js';
import { writeLabelled } from './labeller.js';
import type { LabelledShard } from './plan.js';
import { toUnitTemperature } from './snapshots.js';

/** A state to label, in any frame and at any temperature. */
interface GivenState {
  readonly f: Float64Array;
  /** The grid that `f` lies on, if not the shard's. */
  readonly grid?: Grid;
  /** Its place in the list unless given. */
  readonly evolution?: number;
  readonly t?: number;
}

/** Writes a shard of the given states, at rest and unit temperature, with the solver's rates. */
export async function labelStates(
  states: readonly GivenState[],
  plan: LabelledShard,
  path: string,
): Promise<void> {
  const stored = gridFromNodes(plan.grid);
  const most = Math.floor(MOST_SHARD_NODES / stored.size);
  if (states.length < 1 || states.length > most) {
    throw new InputError(`${path} would hold ${states.length} states. Give from 1 to ${most}.`);
  }
  states.forEach(({ f, grid = stored }, index) => assertState(grid, f, `State ${index}`));

  await writeLabelled(plan, [], path, function* (target) {
    for (const [index, { f, grid = stored, evolution = index, t = 0 }] of states.entries()) {
      yield { f: toUnitTemperature(grid, f, target), evolution, t };
    }
  });
}
