import type { Random } from '@ektlab/base';
import type { evolve, Frame } from '@ektlab/evolution';
import { interpolateState, restFrame, scaleGrid, type Grid } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { drawState } from '../families/draw.js';
import { settle } from '../families/normalise.js';
import type { StateFamily } from '../families/schema.js';
import type { ShardPlan } from './plan.js';

/** What follows a drawn state in time: `evolve`, with the caller's listeners. */
export type Trajectory = typeof evolve;

/** Logarithmically spaced in (first, last], at an offset that differs between evolutions. */
function logSpaced(first: number, last: number, count: number, random: Random): number[] {
  const offset = random.uniform();
  return Array.from({ length: count }, (_, k) => first * (last / first) ** ((k + offset) / count));
}

/** Draws a state of the family on the kernel's grid, and follows it. */
export async function drawSnapshots(
  family: StateFamily,
  kernel: CollisionKernel,
  { snapshots, firstTime, endTime, tolerance }: NonNullable<ShardPlan['evolution']>,
  random: Random,
  trajectory: Trajectory,
): Promise<Frame[]> {
  const f0 = drawState(family, kernel.grid, random);
  if (family.kind !== 'expanding-kurkela-zhu') {
    const times = [0, ...logSpaced(firstTime, endTime, snapshots - 1, random)];
    return trajectory(kernel, f0, { times, tolerance });
  }
  const start = random.uniform(...family.startTime);
  const later = logSpaced(start, start * family.expansion, snapshots - 1, random);
  return trajectory(kernel, f0, { times: [start, ...later], expansion: 'bjorken', tolerance });
}

/** A state of any temperature on any grid, brought to rest and to unit temperature on `target`. */
export function toUnitTemperature(grid: Grid, f: Float64Array, target: Grid): Float64Array {
  const scaled = scaleGrid(grid, 1 / restFrame(grid, f).temperature);
  return settle(target, interpolateState(scaled, f, target));
}
