import { deriveSeed } from '@ektlab/base';
import { createCoarsening, gridFromNodes, type Grid } from '@ektlab/grids';
import { createSolver, type LabelledState } from '@ektlab/kernels';
import { normalise } from '../families/normalise.js';
import type { Sample } from '../shards/format.js';
import { writeShard } from '../shards/write.js';
import type { LabelledShard } from './plan.js';

/** A state at rest and at unit temperature, with its place in an evolution. */
export type Unlabelled = Pick<Sample, 'f' | 'evolution' | 't'>;

/**
 * Labels the states that `statesOn` gives on the solver's grid, and writes them as a shard. `keys`
 * tell it from others of its name and split, so that no two share their Monte Carlo scatterings.
 */
export async function writeLabelled(
  plan: LabelledShard,
  keys: readonly number[],
  path: string,
  statesOn: (grid: Grid) => Iterable<Unlabelled> | AsyncIterable<Unlabelled>,
): Promise<void> {
  const { name, split, physics, events, labelGrid, seed } = plan;
  const stored = gridFromNodes(plan.grid);
  const grid = labelGrid ? gridFromNodes(labelGrid) : stored;
  const coarsening = labelGrid && createCoarsening(grid, stored);
  const solver = await createSolver({
    grid,
    physics,
    events,
    seed: deriveSeed(seed, 'labels', name, split, ...keys),
    // Shards are made side by side.
    workers: 1,
    // Unbiased noise averages out in training, so labels take the fewer scatterings of a step.
    purpose: 'evolution',
  });

  async function label(f: Float64Array): Promise<LabelledState> {
    await solver.resample?.(f);
    const { elastic, inelastic } = await solver.evaluate(f);
    if (!coarsening) return { f, elastic, inelastic };
    return {
      f: normalise(stored, coarsening.applyKeepingEquilibrium(f, 1)),
      elastic: coarsening.apply(elastic),
      inelastic: coarsening.apply(inelastic),
    };
  }

  const samples: Sample[] = [];
  try {
    for await (const state of statesOn(grid)) samples.push({ ...state, ...(await label(state.f)) });
  } finally {
    await solver.close();
  }
  await writeShard(path, { grid: stored, physics, seed, family: name, split }, samples, plan);
}
