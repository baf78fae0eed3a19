// Cells of small events that the solver evolves, with their flow, their odd harmonics and their
// dilute edges. A label is the change over one step of collisions, and its state the step's middle.
import { createRandom, deriveSeed, type Random } from '@ektlab/base';
import type { Physics } from '@ektlab/kernels';
import {
  drawLumpyEnergy,
  ENERGY_PER_MOMENT,
  HBAR_C,
  nodeMomenta,
  rayMoments,
  roughViscosity,
  solverCollisions,
  squareLattice,
  temperatureOf,
  transport,
  type CollisionModel,
  type CollisionStep,
  type RunOutline,
} from '@ektlab/transport';
import type { LabelledCell } from '../cell/cell.js';
import { THERMAL_MOMENTS } from '../cell/channels.js';
import { logUniform } from './spectra.js';

export interface EventPlan {
  readonly physics: Physics;
  readonly events: number;
  readonly seed: number;
  readonly index: number;
}

const KEPT_CELLS = { slab: 80, plane: 250 };
/** Of the step's densest cell. A fainter one hardly matters, and is often a beam that no grid resolves. */
const FAINTEST = 0.03;
const FIRST_TIME = 0.2;
/** τ₀T in the hottest cell, over η/s. */
const OPACITY = [0.5, 5] as const;
/** Below this share of the hottest temperature, a cell's soft gluons fall off the solver's nodes. */
const COLDEST = 0.07;

interface NotedCell extends LabelledCell {
  readonly step: number;
  readonly energy: number;
}

function momentsOf(values: Float32Array, p: Float64Array, rays: number): Float32Array {
  const moments = new Float32Array(THERMAL_MOMENTS.length * rays);
  THERMAL_MOMENTS.forEach((thermal, n) => {
    const row = rayMoments(values, p, rays, n + 2).map((x) => x / (ENERGY_PER_MOMENT * thermal));
    moments.set(row, n * rays);
  });
  return moments;
}

/** The same collisions, which also add each cell that they act on to `cells`. */
function observed(model: CollisionModel, cells: NotedCell[]): CollisionModel {
  function note(
    run: RunOutline,
    step: CollisionStep,
    before: Float32Array,
    after: Float32Array,
  ): void {
    const { rays, duration } = step;
    const energy = rays.share.reduce(
      (sum, share, ray) => sum + share * before[rays.count + ray],
      0,
    );
    if (energy < (COLDEST * run.hottest) ** 4 || after.every((x, at) => x === before[at])) return;
    cells.push({
      step: step.index,
      energy,
      rays,
      moments: after.map((value, at) => (value + before[at]) / 2),
      rates: after.map((value, at) => ((value - before[at]) * HBAR_C) / duration),
    });
  }

  return {
    ...model,
    create(settings, run) {
      const solver = model.create(settings, run);
      return {
        fill: solver.fill,
        async prepare(step) {
          const collide = await solver.prepare(step);
          const { p } = nodeMomenta(run, model.powers.length, step.time);
          return async (values, cell) => {
            const before = momentsOf(values, p, step.rays.count);
            const failed = await collide(values, cell);
            if (!failed) note(run, step, before, momentsOf(values, p, step.rays.count));
            return failed;
          };
        },
      };
    },
  };
}

/** A sample in which a cell's chance grows with its share of the densest cell's energy. */
function sampleOf(cells: readonly NotedCell[], count: number, random: Random): LabelledCell[] {
  const peaks: number[] = [];
  for (const { step, energy } of cells) peaks[step] = Math.max(peaks[step] ?? 0, energy);
  return cells
    .filter(({ step, energy }) => energy >= FAINTEST * peaks[step])
    .map((cell) => ({ cell, key: random.uniform() ** (peaks[cell.step] / cell.energy) }))
    .sort((a, b) => b.key - a.key)
    .slice(0, count)
    .map(({ cell }) => cell);
}

/** Every third is a slab, which needs few cells. Every fourth starts thermal, and every eighth is in a box. */
export async function solveEvent({
  physics,
  events,
  seed,
  index,
}: EventPlan): Promise<LabelledCell[]> {
  const random = createRandom(seed, 'event', index);
  const isSlab = index % 3 === 0;
  const size = logUniform(random, [5, 14]);
  const lattice = isSlab ? squareLattice(size, 18, 1) : squareLattice(size, 10);
  const opacity = logUniform(random, OPACITY);
  const hottest = (opacity * roughViscosity(physics.lambda) * HBAR_C) / FIRST_TIME;
  const energy = drawLumpyEnergy(random, lattice, (hottest / temperatureOf(1)) ** 4);
  const inBox = index % 8 === 6;
  const cells: NotedCell[] = [];
  const solver = await solverCollisions({
    physics,
    events,
    polars: 8,
    seed: deriveSeed(seed, 'event', index),
  });
  await transport(
    { lattice, energy },
    {
      collisions: observed(solver, cells),
      times: [FIRST_TIME, FIRST_TIME + size * (inBox ? 0.12 : 0.25)],
      start: index % 4 === 2 ? 'thermal' : 'glasma',
      geometry: inBox ? 'box' : 'bjorken',
      fixedGrid: true,
      azimuths: 16,
      polarStep: 0.5,
      shifts: 1,
      timeStep: 0.18,
      workers: 1,
    },
  );
  return sampleOf(cells, isSlab ? KEPT_CELLS.slab : KEPT_CELLS.plane, random);
}
