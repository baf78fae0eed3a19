import { InputError } from '@ektlab/base';
import { assertState, gridFromNodes, type Grid } from '@ektlab/grids';
import { MOST_SHARD_NODES, type Sample, type Split } from '../shards/format.js';
import { writeShard } from '../shards/write.js';
import { createLabeller, type LabelOptions } from './labeller.js';
import type { Labelling } from './plan.js';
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

/** How `labelStates` labels states, and what their shard says of them. */
export interface GivenStatesPlan extends Labelling {
  /** What the shard calls the family of its samples. */
  readonly name: string;
  readonly split: Split;
}

/** Writes a shard of the given states, at rest and unit temperature, with the solver's rates. */
export async function labelStates(
  states: readonly GivenState[],
  plan: GivenStatesPlan,
  path: string,
  options: LabelOptions = {},
): Promise<void> {
  const { name, split, physics, seed } = plan;
  const stored = gridFromNodes(plan.grid);
  const most = Math.floor(MOST_SHARD_NODES / stored.size);
  if (states.length < 1 || states.length > most) {
    throw new InputError(`${path} would hold ${states.length} states. Give from 1 to ${most}.`);
  }
  states.forEach(({ f, grid = stored }, index) => assertState(grid, f, `State ${index}`));

  const labeller = await createLabeller(plan, [name, split], options.workers);
  const samples: Sample[] = [];
  try {
    for (const { f, grid = stored, evolution = samples.length, t = 0 } of states) {
      const labelled = await labeller.label(toUnitTemperature(grid, f, labeller.grid));
      samples.push({ ...labelled, evolution, t });
      options.onProgress?.(samples.length, states.length);
    }
  } finally {
    await labeller.close();
  }
  await writeShard(path, { grid: stored, physics, seed, family: name, split }, samples, plan);
}
