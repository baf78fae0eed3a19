// The events of a closure's verdict, and the solver's runs of them.
import { deriveSeed } from '@ektlab/base';
import { planTransport } from '@ektlab/transport';
import type { EvolvedBySolver, JudgedEvent } from '../../../family/assessment.js';
import type { DrawnEvent } from '../../../family/own-data.js';
import { drawEvent, type EventKind } from '../data/draw-event.js';
import { solveEvent, solverOf } from '../data/solve-event.js';

/**
 * Seven values of λ meet other kinds on each pass. Scatterings are counted in those of an evolution,
 * of which the solver's default in a cell is 4. The noise of few cells and steps needs more.
 */
const TURN: readonly (readonly [EventKind, 'slab' | 'plane', scatterings: number])[] = [
  ['lumpy', 'slab', 8],
  ['dilute', 'slab', 16],
  ['lumpy', 'plane', 4],
  ['twisted', 'slab', 4],
  ['small', 'slab', 8],
  ['sharp', 'slab', 8],
  ['flat', 'slab', 16],
  ['small', 'slab', 8],
  ['thermal', 'slab', 8],
  ['box', 'slab', 16],
  ['spot', 'plane', 4],
  ['flowing', 'slab', 4],
  ['dilute', 'plane', 8],
  ['small', 'slab', 8],
];

/**
 * The resolution that the ring of a hot spot would choose takes the solver ten minutes. So the solver
 * and the closure share this one, and differ in their collisions alone.
 */
const OF_A_RING = { azimuths: 48, polarStep: 0.5, shifts: 4, timeStep: 0.4 };

/** Quarks take the solver four times as long. So beyond this many cells, the two share this step. */
const WITH_QUARKS = { cells: 16, timeStep: 0.2 };

const USUAL_SCATTERINGS = 2 ** 13;

function drawOfTurn({ domain, index, cells = Infinity }: JudgedEvent): DrawnEvent {
  const [kind, shape] = TURN[index % TURN.length];
  const plane = shape === 'plane' && drawEvent(domain, index, { kind, slab: false });
  if (plane && plane.event.lattice.nx <= cells) return plane;
  // Mirror symmetry spares the solver most cells of a plane or of slices. A bare slab has no need of it.
  const slab = drawEvent(domain, index, { kind, slab: true });
  if (slab.event.lattice.nz) return slab;
  return drawEvent(domain, index, { kind, slab: true, mirrored: false });
}

export function judgedEvent(judged: JudgedEvent): DrawnEvent {
  const drawn = drawOfTurn(judged);
  const { nx, ny, nz = 1 } = drawn.event.lattice;
  const isCostly = judged.domain.grid.nf && nx * ny * nz > WITH_QUARKS.cells;
  const shared =
    drawn.kind === 'spot' && ny > 1
      ? OF_A_RING
      : isCostly
        ? { timeStep: WITH_QUARKS.timeStep }
        : {};
  return { ...drawn, options: { ...drawn.options, ...shared } };
}

/** At the resolution that the solver chooses. */
export async function solveJudged(judged: JudgedEvent): Promise<EvolvedBySolver['frames']> {
  const { domain, index, repeat, events = USUAL_SCATTERINGS } = judged;
  const drawn = judgedEvent(judged);
  const [, , scatterings] = TURN[index % TURN.length];
  const solving = {
    physics: { ...domain.physics, nf: domain.grid.nf },
    events: events * scatterings,
    seed: deriveSeed(domain.seed, 'solver', index, ...(repeat ? [repeat] : [])),
  };
  const collisions = await solverOf(solving, drawn.lambda);
  const { resolution } = await planTransport(drawn.event, {
    ...drawn.options,
    collisions,
    workers: 1,
  });
  return (await solveEvent(drawn, solving, resolution)).frames;
}
