// Which events the data has, and how much of the solver's work each gets.
import { createRandom, deriveSeed, dot } from '@ektlab/base';
import type { Split } from '@ektlab/datasets';
import type { Physics } from '@ektlab/kernels';
import { ENERGY } from '../../../../assembly/closure/layout.js';
import type { DrawnEvent, EventForm } from '../../../family/own-data.js';
import type { Cell, LabelledCell } from '../cell/cell.js';
import { drawEvent, type EventKind } from './draw-event.js';
import { labelEvent, type Labelling } from './label-event.js';
import { solveEvent, type EventSolving, type SolvedEvent } from './solve-event.js';
import { logUniform } from './spectra.js';

export interface EventPlan {
  readonly physics: Physics;
  /** Left out for gluons alone. */
  readonly nf?: number;
  /** Those of a step of an evolution. */
  readonly events: number;
  readonly seed: number;
  readonly index: number;
}

/** Scatterings are counted in those of an evolution, of which the solver's default in a cell is 4. */
const LABEL_SCATTERINGS = 16;

/** A slab is cheap, but has a mirror symmetry and no rings. A streamed plane has both, but no history. */
const FORMS = {
  slab: { slab: true, mirrored: false, cells: 55, history: 260 },
  sliced: { slab: true, mirrored: true, cells: 40, history: 130 },
  solved: { slab: false, mirrored: true, cells: 80, history: 330 },
  streamed: { slab: false, mirrored: false, cells: 50, history: 0 },
};

type Turn = readonly (readonly [EventKind, keyof typeof FORMS])[];

/** The first events of the data, with the costly ones whose rings the solver evolves. */
const FIRST: Turn = [
  ['lumpy', 'slab'],
  ['dilute', 'solved'],
  ['small', 'solved'],
  ['twisted', 'sliced'],
  ['sharp', 'slab'],
  ['flat', 'solved'],
  ['dilute', 'slab'],
  ['spot', 'solved'],
  ['thermal', 'slab'],
  ['flowing', 'sliced'],
];

/** The turn that all later ones take. These cost less for each cell. */
const LATER: Turn = [
  ['lumpy', 'slab'],
  ['dilute', 'slab'],
  ['small', 'slab'],
  ['sharp', 'streamed'],
  ['flat', 'slab'],
  ['spot', 'slab'],
  ['dilute', 'solved'],
  ['box', 'slab'],
  ['lumpy', 'slab'],
  ['twisted', 'sliced'],
  ['dilute', 'streamed'],
  ['small', 'slab'],
  ['flat', 'slab'],
  ['lumpy', 'solved'],
  ['sharp', 'slab'],
  ['small', 'streamed'],
  ['dilute', 'slab'],
  ['thermal', 'slab'],
  ['flowing', 'streamed'],
  ['spot', 'streamed'],
];

/** Those that are solved whole. One with few cells and steps needs more scatterings. */
const HELD_OUT: readonly (readonly [EventKind, 'slab' | 'plane', scatterings: number])[] = [
  ['lumpy', 'slab', 8],
  ['dilute', 'slab', 32],
  ['small', 'slab', 16],
  ['dilute', 'plane', 8],
  ['sharp', 'slab', 16],
  ['lumpy', 'plane', 4],
  ['flat', 'slab', 16],
  ['twisted', 'slab', 4],
  ['thermal', 'slab', 8],
  ['dilute', 'slab', 32],
  ['box', 'slab', 8],
  ['spot', 'slab', 16],
];

/** Of `data.diluteEvents`: so many slabs come before each streamed plane, and narrow cells are preferred up to a limit. */
const DILUTE = { effort: 8, cells: 14, history: 110, slabs: 3, narrowest: 60 };

/** This share of the events has another Kurkela-Zhu amplitude than the usual one. */
const OTHER_OCCUPANCY = { share: 0.15, factor: [0.7, 4] } as const;

function drawnAndSolving(
  plan: EventPlan,
  stream: string,
  form: EventForm,
  scatterings: number,
): [DrawnEvent, EventSolving] {
  const { physics, nf, index } = plan;
  const seed = deriveSeed(plan.seed, 'events', stream, index);
  return [
    drawEvent({ physics, grid: { shape: [], nf }, seed }, index, form),
    { physics: { ...physics, nf }, events: scatterings * plan.events, seed },
  ];
}

/** An event that cells are taken from, and how they are labelled. */
export function eventToLabel(plan: EventPlan, split: Split): [DrawnEvent, Labelling] {
  const [kind, form] = FIRST[plan.index] ?? LATER[(plan.index - FIRST.length) % LATER.length];
  const { cells, history, ...shape } = FORMS[form];
  const [drawn, solving] = drawnAndSolving(plan, split, { kind, ...shape }, LABEL_SCATTERINGS);
  const random = createRandom(solving.seed, 'occupancy');
  const isUsual = random.uniform() > OTHER_OCCUPANCY.share;
  const occupancy = isUsual ? 1 : logUniform(random, OTHER_OCCUPANCY.factor);
  return [drawn, { ...solving, cells, history, occupancy }];
}

export function eventCells(plan: EventPlan, split: Split): Promise<LabelledCell[]> {
  return labelEvent(...eventToLabel(plan, split));
}

/** The mean square of the gluons' energy on the rays, over the square of its mean. */
function concentrationOf({ rays: { share }, moments }: Cell): number {
  const energies = moments.subarray(ENERGY * share.length, (ENERGY + 1) * share.length);
  return (
    dot(
      share,
      energies.map((energy) => energy ** 2),
    ) /
    dot(share, energies) ** 2
  );
}

/** A few narrow cells of a dilute event. A usual label's noise is as large as their whole anisotropy's rate. */
export function diluteCells(plan: EventPlan): Promise<LabelledCell[]> {
  const { effort, cells, history, slabs, narrowest } = DILUTE;
  const slab = (plan.index + 1) % (slabs + 1) > 0;
  const form = { kind: 'dilute', slab, mirrored: slab };
  const [drawn, solving] = drawnAndSolving(plan, 'dilute', form, LABEL_SCATTERINGS);
  const doubt = (cell: Cell): number => Math.min(concentrationOf(cell), narrowest);
  return labelEvent(drawn, { ...solving, effort, cells, history: slab ? history : 0, doubt });
}

export function heldOutEvent(plan: EventPlan): Promise<SolvedEvent> {
  const [kind, shape, scatterings] = HELD_OUT[plan.index % HELD_OUT.length];
  const form = { kind, slab: shape === 'slab', mirrored: true };
  return solveEvent(...drawnAndSolving(plan, 'whole', form, scatterings));
}
