// A trial of a resolution: the event streams freely, which costs a small part of the run.
import type { RunOutline } from '../collisions/collisions.js';
import { noCollisions } from '../collisions/rta.js';
import { rangeOf } from '../fields/observables.js';
import { TENSOR_COMPONENTS, type TensorField } from '../fields/tensor.js';
import { HBAR_C, temperatureOf } from '../fields/units.js';
import type { RayFan } from '../rays/rays.js';
import { layoutOf, resourcesOf } from './layout.js';
import { energyOf, type InitialEvent, type TransportOptions } from './options.js';
import type { Schedule } from './schedule.js';
import { withState } from './state.js';

/** Single precision blurs this share of the peak. */
const ROUNDING = 1e-5;
/** After so many collision times, nothing is left of the gluons that streamed freely. */
const OPAQUE = 8;

/** A run on its final lattice, with all but its rays. */
export interface Draft {
  readonly event: InitialEvent;
  readonly outline: Omit<RunOutline, 'fan'>;
  readonly schedule: Schedule;
  readonly options: TransportOptions;
}

export interface Trial {
  readonly fan: RayFan;
  /** For each time at which it is measured, the ends of the flights that lead there. */
  readonly course: readonly (readonly number[])[];
  readonly shifts: number;
}

/** From the hottest cell to the edge that is farthest from it, in fm. */
function wayOut(event: InitialEvent): number {
  const { nx, ny, dx, dy } = event.lattice;
  const energy = energyOf(event);
  const hottest = energy.indexOf(rangeOf(energy).peak);
  const along = (index: number, cells: number): number =>
    cells > 1 ? Math.max(index + 0.5, cells - index - 0.5) : 0;
  return Math.max(along(hottest % nx, nx) * dx, along(Math.floor(hottest / nx), ny) * dy);
}

/** Free streaming tells of a run while the event is on its lattice, and has a transparent part. */
function lastTimeOf({ event, outline: { from, to }, options }: Draft): number {
  if (!options.periodic) return options.fixedGrid ? Math.min(to, from + wayOut(event)) : to;
  const coldest = temperatureOf(Math.max(rangeOf(energyOf(event)).least, 0));
  const path = (OPAQUE * HBAR_C) / (options.collisions.rate * coldest);
  const isBox = options.geometry === 'box';
  return Math.min(to, isBox ? from + path : from * (1 + path / (1.5 * from)) ** 1.5);
}

/** The flights of the run itself, up to that time. */
export function courseOf(draft: Draft): number[][] {
  const { schedule, options } = draft;
  const last = lastTimeOf(draft);
  return schedule.intervals.flatMap((bounds, at) => {
    const end = Math.min(options.times[at + 1], last);
    return options.times[at] < last ? [[...bounds.slice(1).filter((time) => time < end), end]] : [];
  });
}

export async function runTrial(
  { event, outline, options }: Draft,
  { fan, course, shifts }: Trial,
): Promise<TensorField[]> {
  const { periodic = false, signal } = options;
  const collisions = noCollisions();
  const layout = layoutOf(event, { ...outline, fan }, collisions, { periodic, shifts });
  const { workers } = resourcesOf(layout, course.flat().length, options);
  return withState(event, layout, collisions, { workers, signal }, async ({ crew, measure }) => {
    await crew.run({ kind: 'fill' });
    const tensors: TensorField[] = [];
    let now = outline.from;
    for (const flights of course) {
      for (const to of flights) {
        await crew.run({ kind: 'stream', from: now, to });
        now = to;
      }
      tensors.push(await measure(now));
    }
    return tensors;
  });
}

/** The largest difference, over the range of T^ττ. That is the peak, or the size of a small wave. */
export function differenceOf(coarse: TensorField, fine: TensorField): number {
  const { least, peak } = rangeOf(fine.tt);
  let difference = 0;
  for (const name of TENSOR_COMPONENTS) {
    const [a, b] = [coarse[name], fine[name]];
    for (let cell = 0; cell < a.length; cell++) {
      difference = Math.max(difference, Math.abs(a[cell] - b[cell]));
    }
  }
  return difference > ROUNDING * peak ? difference / Math.max(peak - least, difference) : 0;
}
