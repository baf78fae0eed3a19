// Which events the data has, and how much of the solver's work each gets.
import { createRandom, deriveSeed } from '@ektlab/base';
import type { Physics } from '@ektlab/kernels';
import type { DrawnEvent, EventForm } from '../../../family/own-data.js';
import type { LabelledCell } from '../cell/cell.js';
import { drawEvent, type EventKind } from './draw-event.js';
import { labelEvent } from './label-event.js';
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

/** A cell has this many times an evolution's scatterings, which by default is the solver's own number. */
const MORE_SCATTERINGS = 4;

/** A slab is cheap, but has a mirror symmetry and no rings. A streamed plane has both, but no history. */
const FORMS = {
  slab: { slab: true, cells: 45, history: 260 },
  sliced: { slab: true, cells: 40, history: 130 },
  solved: { slab: false, mirrored: true, cells: 70, history: 330 },
  streamed: { slab: false, mirrored: false, cells: 45, history: 0 },
};

/** The turn that the events of the training take. */
const TRAINING: readonly (readonly [EventKind, keyof typeof FORMS])[] = [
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
  ['lumpy', 'solved'],
  ['small', 'slab'],
  ['box', 'slab'],
  ['sharp', 'streamed'],
  ['flat', 'slab'],
  ['dilute', 'slab'],
  ['twisted', 'streamed'],
  ['spot', 'slab'],
  ['small', 'streamed'],
  ['dilute', 'streamed'],
];

/** The same of those that are solved whole. */
const HELD_OUT: readonly (EventForm & { kind: EventKind })[] = [
  { kind: 'lumpy', slab: true },
  { kind: 'dilute', slab: true },
  { kind: 'small' },
  { kind: 'dilute' },
  { kind: 'sharp' },
  { kind: 'lumpy' },
  { kind: 'flat', slab: true },
  { kind: 'twisted' },
  { kind: 'thermal', slab: true },
  { kind: 'dilute', slab: true },
  { kind: 'box' },
  { kind: 'spot' },
];

/** This share of the events has another Kurkela-Zhu amplitude than the usual one. */
const OTHER_OCCUPANCY = { share: 0.15, factor: [0.7, 4] } as const;

function drawnAndSolving(plan: EventPlan, split: string, form: EventForm): [DrawnEvent, EventSolving] {
  const { physics, nf, index } = plan;
  const seed = deriveSeed(plan.seed, 'events', split, index);
  return [
    drawEvent({ physics, grid: { shape: [], nf }, seed }, index, form),
    { physics: { ...physics, nf }, events: MORE_SCATTERINGS * plan.events, seed },
  ];
}

export function trainingCells(plan: EventPlan): Promise<LabelledCell[]> {
  const [kind, form] = TRAINING[plan.index % TRAINING.length];
  const { cells, history, ...shape } = FORMS[form];
  const [drawn, solving] = drawnAndSolving(plan, 'train', { kind, ...shape });
  const random = createRandom(solving.seed, 'occupancy');
  const isUsual = random.uniform() > OTHER_OCCUPANCY.share;
  const occupancy = isUsual ? 1 : logUniform(random, OTHER_OCCUPANCY.factor);
  return labelEvent(drawn, { ...solving, cells, history, occupancy });
}

export function heldOutEvent(plan: EventPlan): Promise<SolvedEvent> {
  return solveEvent(...drawnAndSolving(plan, 'validation', HELD_OUT[plan.index % HELD_OUT.length]));
}
