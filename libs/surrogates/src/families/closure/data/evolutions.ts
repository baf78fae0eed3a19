// The solver's evolutions of homogeneous plasmas, with their snapshots labelled.
import { InputError, rounded } from '@ektlab/base';
import { evolve, type Frame } from '@ektlab/evolution';
import { createGrid, flavoursOf, type GridNodes } from '@ektlab/grids';
import { createSolver, type CollisionKernel, type Physics } from '@ektlab/kernels';
import type { OwnStart } from '../../../family/own-data.js';
import { describeState } from '../../../state/descriptors.js';
import { createProfiler, type Profile } from '../../../state/profile.js';
import { rangeWith, THERMAL_RANGE } from '../../../state/training-range.js';
import type { TrainingRange } from '../../../state/training-range.js';
import type { CellRays, LabelledCell } from '../cell/cell.js';
import { northernMoments, northernRays, rayMoments, unitsOn } from '../homogeneous/grid-cell.js';
import { closureMomentsOn, type ClosureMoments } from '../homogeneous/moments.js';
import { homogeneousStart, type HomogeneousStart } from '../homogeneous/start.js';

/** Where `evolve` puts a state in a box. It resolves a tenfold squeeze. */
export function modelGridOf(nf = 0): GridNodes {
  // Soft partners count in making quarks.
  const pmin = nf > 0 ? 0.02 : 0.05;
  return createGrid({ shape: [32, 41, 16], pmin, pmax: 25, knee: 0.7, equatorFocus: 3, nf }).nodes;
}

export interface Solving {
  readonly physics: Physics;
  /** Monte Carlo scatterings for a step, and for a label. */
  readonly events: number;
  readonly tolerance: number;
  readonly seed: number;
}

export interface SolvedEvolution {
  readonly name: string;
  readonly lambda: number;
  readonly start: HomogeneousStart;
  /** The solver's moments at each of the start's times. */
  readonly solver: readonly ClosureMoments[];
  /** For each time but the first, when the soft modes have yet to settle. */
  readonly cells: readonly LabelledCell[];
  /** What its states span. */
  readonly range: TrainingRange;
  /** The form of each of those states. Shards need not have them. */
  readonly profiles?: readonly Profile[];
}

async function labelled(
  solver: CollisionKernel,
  rays: CellRays,
  { grid, f }: Frame,
): Promise<LabelledCell> {
  await solver.resample?.(f);
  const { elastic, inelastic } = await solver.evaluate(f);
  // The kernels are conformal, so a grid that has shrunk takes the rates of the first, scaled.
  const shrinking = grid.p[0] / solver.grid.p[0];
  const rate = elastic.map((value, node) => shrinking * (value + inelastic[node]));
  const units = unitsOn(grid, f);
  return {
    lambda: solver.physics.lambda,
    rays,
    moments: northernMoments(grid, rayMoments(grid, f, units)),
    rates: northernMoments(grid, rayMoments(grid, rate, units)),
  };
}

export async function solveEvolution(
  { name, grid, f, times, ...start }: OwnStart,
  { physics, events, tolerance, seed }: Solving,
): Promise<SolvedEvolution> {
  const expansion = start.expansion ? 'bjorken' : undefined;
  const onRays = homogeneousStart(grid, f, { times, expansion });
  if (onRays.fan.w.some((w) => w < 0)) {
    throw new InputError(
      `The closure learns from evolutions that are even in pz, and ${name} is not. Turn the state so that it is, or leave it out.`,
    );
  }
  const model = modelGridOf(flavoursOf(grid.plasma));
  const rays = northernRays(grid);
  const purpose = 'evolution';
  const solver = await createSolver({ grid, physics, events, seed, workers: 1, purpose });
  try {
    const frames = await evolve(solver, f, { times, expansion, tolerance });
    const cells: LabelledCell[] = [];
    for (const frame of frames.slice(1)) cells.push(await labelled(solver, rays, frame));
    return {
      name,
      lambda: physics.lambda,
      start: onRays,
      solver: frames.map((at) => closureMomentsOn(at.grid, at.f)),
      cells,
      range: frames.map((at) => describeState(at.grid, at.f)).reduce(rangeWith, THERMAL_RANGE),
      profiles: frames.map((frame) =>
        createProfiler(model, frame.grid)(frame.f).map((x) => rounded(x, 5)),
      ),
    };
  } finally {
    await solver.close();
  }
}
