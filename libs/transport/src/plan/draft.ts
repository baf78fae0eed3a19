import type { RunOutline } from '../collisions/collisions.js';
import type { InitialEvent } from '../fields/event.js';
import type { Axis } from '../fields/lattice.js';
import type { Window } from '../fields/window.js';
import { createRayFan, wholeSphere, type Period, type RayFan } from '../rays/rays.js';
import type { FlowNeeds } from './flow.js';
import type { PlanOptions, Resolution } from './options.js';
import type { Schedule } from './schedule.js';

/** A run on its final lattice, with all but its rays. The trials and the run itself share it. */
export interface Draft {
  readonly options: PlanOptions;
  readonly event: InitialEvent;
  readonly axes: readonly Axis[];
  readonly window: Window;
  /** The largest T^ττ at the first time. */
  readonly peak: number;
  readonly period: Period;
  readonly outline: Omit<RunOutline, 'fan'>;
  /** ξ of the narrowest distribution that the rings must resolve at the first time. */
  readonly squeeze: number;
  readonly flow: FlowNeeds;
  /** Whether the plasma stays even in p_z, so that half of the rays will do. */
  readonly isEven: boolean;
  /** What `phaseOf` gives. */
  readonly phase: number;
  readonly schedule: Schedule;
}

export function fanOf(
  { period, squeeze, flow, isEven, outline, options }: Draft,
  { azimuths, polarStep }: Pick<Resolution, 'azimuths' | 'polarStep'>,
): RayFan {
  // From τ = 0, only collisions give a particle any p_z.
  if (outline.since !== undefined && options.collisions.rate === 0) {
    return { geometry: period.geometry, azimuths, w: [0], dw: [period.from] };
  }
  const fan = createRayFan({
    ...period,
    squeeze,
    azimuths,
    polarStep,
    flowRapidity: flow.rapidity,
  });
  return isEven ? fan : wholeSphere(fan);
}
