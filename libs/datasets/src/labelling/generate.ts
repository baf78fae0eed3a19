import { createRandom, deriveSeed, type Random } from '@ektlab/base';
import { gridFromNodes, type Grid } from '@ektlab/grids';
import { createSolver } from '@ektlab/kernels';
import { drawState, reducedGrid } from '../families/draw.js';
import { perturbState } from '../families/perturbation.js';
import { SPLITS } from '../shards/format.js';
import { writeLabelled, type Unlabelled } from './labeller.js';
import type { ShardPlan } from './plan.js';
import { drawSnapshots, toUnitTemperature, type Trajectory } from './snapshots.js';

/** A snapshot is blended with those at most this many places earlier or later in time. */
const BLEND_REACH = 2;

/** Ids alternate between the splits, so that none is on both sides. */
function drawOf(plan: ShardPlan, index: number): { evolution: number; random: Random } {
  const evolution = SPLITS.length * (plan.firstDraw + index) + SPLITS.indexOf(plan.split);
  return { evolution, random: createRandom(plan.seed, 'draw', plan.name, evolution) };
}

/** Draws cost nothing here, so each perturbed state starts from a draw of its own. */
function* staticStates(plan: ShardPlan, grid: Grid): Generator<Unlabelled> {
  const { family, perturbations } = plan;
  for (let index = 0; index < plan.samples; index++) {
    const { evolution, random } = drawOf(plan, index);
    const drawn = drawState(family, grid, random);
    const isPlain = (plan.firstDraw + index) % (1 + perturbations.count) === 0;
    yield {
      f: isPlain ? drawn : perturbState(grid, drawn, perturbations, random),
      evolution,
      t: 0,
    };
  }
}

async function* evolvedStates(
  plan: ShardPlan,
  times: NonNullable<ShardPlan['evolution']>,
  grid: Grid,
  trajectory: Trajectory,
): AsyncGenerator<Unlabelled> {
  const { family, perturbations } = plan;
  // A trajectory only has to pass through typical states, so it takes the cheapest grid that fits.
  const kernel = await createSolver({
    grid: reducedGrid(family, gridFromNodes(plan.grid)),
    physics: plan.physics,
    events: times.events,
    seed: deriveSeed(plan.seed, 'evolutions', plan.name, plan.split, plan.firstDraw),
    workers: 1,
    purpose: 'evolution',
  });
  try {
    const perDraw = times.snapshots * (1 + perturbations.count);
    /** The snapshots of the shard's evolutions so far, if there are blends to make of them. */
    const earlier: Float64Array[][] = [];
    for (let index = 0; index * perDraw < plan.samples; index++) {
      const { evolution, random } = drawOf(plan, index);
      // The last evolution may have room for fewer samples; it still spans all times.
      const samples = Math.min(perDraw, plan.samples - index * perDraw);
      const snapshots = Math.min(times.snapshots, samples);
      const frames = await drawSnapshots(
        family,
        kernel,
        { ...times, snapshots },
        random,
        trajectory,
      );
      const states = frames.map((frame) => toUnitTemperature(frame.grid, frame.f, grid));
      if (perturbations.blended) earlier.push(states);
      for (const [k, f] of states.entries()) {
        const { t } = frames[k];
        const others = earlier
          .flatMap((each) => each.slice(Math.max(k - BLEND_REACH, 0), k + BLEND_REACH + 1))
          .filter((other) => other !== f);
        yield { f, evolution, t };
        for (let copy = k + snapshots; copy < samples; copy += snapshots) {
          yield { f: perturbState(grid, f, perturbations, random, others), evolution, t };
        }
      }
    }
  } finally {
    await kernel.close();
  }
}

/** Draws, evolves and labels the plan's states, and writes them. A plan always gives the same file. */
export function generateShard(
  plan: ShardPlan,
  path: string,
  trajectory: Trajectory,
): Promise<void> {
  return writeLabelled(plan, [plan.firstDraw], path, (grid) =>
    plan.evolution
      ? evolvedStates(plan, plan.evolution, grid, trajectory)
      : staticStates(plan, grid),
  );
}
