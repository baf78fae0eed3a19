// Cells of small events that the solver evolves, with their flow, their odd harmonics and their
// dilute edges. A label is the change over one step of collisions, and its state the step's middle.
import { createRandom, deriveSeed, dot, type Random } from '@ektlab/base';
import { GLUON } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { joined } from '@ektlab/networks';
import {
  drawLumpyEnergy,
  energyPerMoment,
  HBAR_C,
  nodeMomenta,
  rayMoments,
  roughViscosity,
  solverCollisions,
  squareLattice,
  temperatureOf,
  transport,
  type Observer,
  type RayState,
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
  const rows = THERMAL_MOMENTS.map((thermal, n) =>
    rayMoments(values, p, rays, n + 2).map((x) => x / (energyPerMoment(GLUON) * thermal)),
  );
  return joined(rows);
}

/** Adds to `cells` each cell that a step of the solver, with so many nodes, changes. */
function noting(cells: NotedCell[], nodes: number): Observer {
  function momentsAt(time: number, state: RayState): Float32Array[] {
    const { p } = nodeMomenta(state.run, nodes, time);
    return Array.from(state.cells(), ({ values }) => momentsOf(values, p, values.length / nodes));
  }

  let flown: Float32Array[] = [];
  return {
    afterFlight({ to }, state) {
      flown = momentsAt(to, state);
    },
    afterCollisions({ index, time, duration, rays }, state) {
      for (const [cell, after] of momentsAt(time, state).entries()) {
        const before = flown[cell];
        const energy = dot(rays.share, before.subarray(rays.count));
        if (energy < (COLDEST * state.run.hottest) ** 4) continue;
        if (after.every((value, at) => value === before[at])) continue;
        cells.push({
          step: index,
          energy,
          rays,
          moments: after.map((value, at) => (value + before[at]) / 2),
          rates: after.map((value, at) => ((value - before[at]) * HBAR_C) / duration),
        });
      }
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
export async function solveEvent(plan: EventPlan): Promise<LabelledCell[]> {
  const { physics, events, index } = plan;
  const random = createRandom(plan.seed, 'event', index);
  const isSlab = index % 3 === 0;
  const size = logUniform(random, [5, 14]);
  const lattice = isSlab ? squareLattice(size, 18, 1) : squareLattice(size, 10);
  const opacity = logUniform(random, OPACITY);
  const hottest = (opacity * roughViscosity(physics.lambda) * HBAR_C) / FIRST_TIME;
  const inBox = index % 8 === 6;
  const cells: NotedCell[] = [];
  const seed = deriveSeed(plan.seed, 'event', index);
  const solver = await solverCollisions({ physics, events, polars: 8, seed });
  const energy = drawLumpyEnergy(random, lattice, (hottest / temperatureOf(solver.plasma, 1)) ** 4);
  await transport(
    { lattice, energy },
    {
      collisions: solver,
      observers: [noting(cells, solver.channels.length)],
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
