// How fine an event's structure is.
import { energyOf, type InitialEvent } from '../fields/event.js';
import {
  axesOf,
  indexAlong,
  isAlongBeam,
  varying,
  type Axis,
  type Lattice,
} from '../fields/lattice.js';
import { CURVATURE, roughestCell } from '../fields/sections.js';
import { sliceOfField, slicePlaces } from '../fields/slices.js';
import { rangeOf, ratio, total } from '../fields/statistics.js';
import type { Geometry } from '../rays/rays.js';
import { joinedAxes, type PlanOptions } from './options.js';

export interface WaveNumbers {
  /** k in 1/fm, along the axes that do not expand. */
  readonly waveNumber: number;
  /** Per unit of η, so that it adds this over τ to k. */
  readonly alongEta: number;
}

/** A large plane has more than so many cells with this share of the peak. */
const LARGE = { cells: 128 ** 2, share: 0.01 };

/** Whether approximate collisions may take the short cuts that are for a large plane. */
export function isLargePlane(plane: InitialEvent, { collisions }: PlanOptions): boolean {
  const energy = energyOf(plane);
  if (!collisions.approximate || energy.length <= LARGE.cells) return false;
  const least = LARGE.share * rangeOf(energy).peak;
  return energy.filter((value) => value > least).length > LARGE.cells;
}

/** The root mean square k of some fields, up to what the lattice resolves. Vacuum surrounds open edges. */
function waveNumberOf(allAxes: readonly Axis[], fields: readonly Float64Array[]): number {
  const axes = varying(allAxes);
  let [gradient, variance] = [0, 0];
  for (const field of fields) {
    const mean = axes.every(({ periodic }) => periodic) ? total(field) / field.length : 0;
    for (let cell = 0; cell < field.length; cell++) {
      variance += (field[cell] - mean) ** 2;
      for (const axis of axes) {
        const { cells, step, stride, periodic } = axis;
        const index = indexAlong(axis, cell);
        const beyond = periodic ? field[cell - index * stride] : 0;
        const next = index + 1 < cells ? field[cell + stride] : beyond;
        gradient += ((field[cell] - next) / step) ** 2;
        if (index === 0 && !periodic) gradient += (field[cell] / step) ** 2;
      }
    }
  }
  if (gradient === 0) return 0;
  return Math.min(Math.sqrt(gradient / variance), 1 / Math.min(...axes.map(({ step }) => step)));
}

/**
 * The same along η, of what differs from each column's mean. An end that cuts the event off does not
 * count, so an event that is uniform in η takes the steps of the boost-invariant one.
 */
function waveNumberAlong({ cells, step, stride }: Axis, fields: readonly Float64Array[]): number {
  let [gradient, variance] = [0, 0];
  for (const field of fields) {
    const means = new Float64Array(stride);
    for (let cell = 0; cell < field.length; cell++) means[cell % stride] += field[cell] / cells;
    for (let cell = 0; cell < field.length; cell++) {
      variance += (field[cell] - means[cell % stride]) ** 2;
      if (cell >= stride) gradient += (field[cell] - field[cell - stride]) ** 2;
    }
  }
  return Math.min(Math.sqrt(ratio(gradient, variance)), 1) / step;
}

export function waveNumbersOf(
  lattice: Lattice,
  axes: readonly Axis[],
  fields: readonly Float64Array[],
  geometry: Geometry,
): WaveNumbers {
  const [alongX, alongY, alongZ] = axes;
  if (geometry === 'box' || !alongZ) return { waveNumber: waveNumberOf(axes, fields), alongEta: 0 };
  const slices = fields.flatMap((field) =>
    slicePlaces(lattice).map((_, slice) => sliceOfField(lattice, field, slice)),
  );
  return {
    waveNumber: waveNumberOf([alongX, alongY], slices),
    alongEta: waveNumberAlong(alongZ, fields),
  };
}

/** In fm: the root of the range of T^ττ over its largest Laplacian, but no less than the cells resolve. */
export function finestStructure(event: InitialEvent, options: PlanOptions): number {
  const energy = energyOf(event);
  const plane = varying(axesOf(event.lattice, joinedAxes(options))).filter(
    (axis) => !isAlongBeam(axis),
  );
  const { size } = roughestCell(energy, plane, CURVATURE);
  if (size === 0) return Infinity;
  const { least, peak } = rangeOf(energy);
  return (
    Math.min(...plane.map(({ step }) => step)) * Math.max(Math.sqrt((peak - least) / size), 1.5)
  );
}

/**
 * The phase kΔτ that an event's waves run through, by which coarse rings and long steps err. It is
 * infinite where those are not to be used: in a box, and for collisions that are not approximate.
 */
export function phaseOf(
  event: InitialEvent,
  options: PlanOptions,
  { waveNumber, alongEta }: WaveNumbers,
): number {
  const { times, geometry, collisions } = options;
  if (!collisions.approximate || geometry === 'box') return Infinity;
  const [from, to] = [times[0], times[times.length - 1]];
  // The two agree for a Gaussian. The second also sees a hot spot in a large event.
  const largest = Math.max(waveNumber, Math.SQRT1_2 / finestStructure(event, options));
  return Math.hypot(largest * (to - from), alongEta * Math.log(to / from));
}
