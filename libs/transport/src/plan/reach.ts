// Where an event can get to. The lattice grows before the first step, by what light could carry
// past its edges. So it depends on the event and its times alone, and runs with different collisions
// can be compared cell by cell.
import type { CollisionModel } from '../collisions/collisions.js';
import { energyOf, mapEvent, type InitialEvent } from '../fields/event.js';
import {
  axesOf,
  isAlongBeam,
  openAxes,
  profileAlong,
  varying,
  withAxis,
  type Axis,
  type Lattice,
} from '../fields/lattice.js';
import { hasSlices } from '../fields/slices.js';
import { total } from '../fields/statistics.js';
import { onLattice, windowOf, type Span, type Window } from '../fields/window.js';
import { cellsCrossed } from '../rays/flight.js';
import type { Period } from '../rays/rays.js';
import { pitchFor } from '../streaming/shifter.js';
import type { Resolution } from './options.js';

/** The share of the energy that may leave. */
const MOST_ESCAPED = 1e-4;
/** Ahead of light, the front that the shift gives falls tenfold within this many cells. */
const FRONT_WIDTH = 1.5;
/** Cells that start with less than this share of the largest T^ττ do not widen the window. */
const NEGLIGIBLE = 1e-12;
/** The same for approximate collisions. The tail of IP-Glasma between the two would take a third of the memory. */
const NEARLY_NEGLIGIBLE = 1e-8;
/** The window's cells beyond the light cone, for the width that the shift gives a sharp front. */
const MARGIN = 8;

/** A bound on the energy that leaves through both ends of an axis with so many added cells. */
function escapesAlong(profile: Float64Array, flight: number, added: number): number {
  const reaching = (cells: number): number =>
    10 ** (Math.min(flight - added - cells, 0) / FRONT_WIDTH);
  return profile.reduce(
    (sum, energy, at) =>
      sum + energy * Math.min(reaching(at + 1) + reaching(profile.length - at), 1),
    0,
  );
}

type Growth = Pick<Resolution, 'addedCells' | 'addedSlices'>;

/** The fewest cells to add beyond both ends of each of these axes. */
function cellsToAdd(event: InitialEvent, axes: readonly Axis[], period: Period): number {
  if (axes.length === 0 || period.from === period.to) return 0;
  const profiles = axes.map((axis) => profileAlong(axis, energyOf(event), 'sum'));
  const flights = axes.map((axis) => cellsCrossed(axis, period));
  const escapes = (added: number): number =>
    total(profiles.map((profile, at) => escapesAlong(profile, flights[at], added)));
  const longest = Math.max(...axes.map(({ cells }) => cells));
  let added = Math.max(Math.floor(Math.max(...flights)) - longest, 0);
  while (escapes(added) > MOST_ESCAPED * total(profiles[0])) added++;
  return added;
}

/** The plane and the slices each grow by their own need, along those of `axes` that have edges. */
export function growthOf(event: InitialEvent, axes: readonly Axis[], period: Period): Growth {
  const along = (isBeam: boolean): number =>
    cellsToAdd(
      event,
      openAxes(axes).filter((axis) => isAlongBeam(axis) === isBeam),
      period,
    );
  return {
    addedCells: along(false),
    ...(hasSlices(event.lattice) && { addedSlices: along(true) }),
  };
}

function addedTo(axis: Axis, { addedCells, addedSlices = 0 }: Growth): number {
  if (axis.cells === 1) return 0;
  return isAlongBeam(axis) ? addedSlices : addedCells;
}

export function grownLattice(lattice: Lattice, growth: Growth): Lattice {
  return axesOf(lattice)
    .map((axis) => ({
      ...axis,
      cells: axis.cells + 2 * addedTo(axis, growth),
      origin: axis.origin - addedTo(axis, growth) * axis.step,
    }))
    .reduce(withAxis, lattice);
}

/** The same event, with so many cells of vacuum beyond its edges. */
export function grownEvent(event: InitialEvent, growth: Growth): InitialEvent {
  const spans = axesOf(event.lattice).map((axis) => ({
    first: addedTo(axis, growth),
    cells: axis.cells,
  }));
  if (spans.every(({ first }) => first === 0)) return event;
  const lattice = grownLattice(event.lattice, growth);
  const middle = windowOf(axesOf(lattice), spans);
  return mapEvent(event, lattice, (field) => onLattice(middle, field));
}

/** Hands each cell's count of cells still to go on to its neighbours along an axis. */
function spread({ cells, stride }: Axis, toGo: Float32Array): void {
  for (let first = 0; first < toGo.length; first += cells * stride) {
    const end = first + cells * stride;
    for (let at = first + stride; at < end; at++) {
      if (toGo[at - stride] - 1 > toGo[at]) toGo[at] = toGo[at - stride] - 1;
    }
    for (let at = end - stride - 1; at >= first; at--) {
      if (toGo[at + stride] - 1 > toGo[at]) toGo[at] = toGo[at + stride] - 1;
    }
  }
}

/** Whether a cell is within these reaches of one above `least`: a disk in the plane, times a span in z. */
function withinReach(
  axes: readonly Axis[],
  reaches: readonly number[],
  energy: Float64Array,
  least: number,
): (cell: number) => boolean {
  const toGo = new Float32Array(energy.length);
  for (let cell = 0; cell < toGo.length; cell++) toGo[cell] = energy[cell] > least ? 0 : -1;
  axes.forEach((axis, at) => {
    for (let cell = 0; cell < toGo.length; cell++) {
      if (toGo[cell] < 0) continue;
      const sine = axis.name === 'y' ? 1 - toGo[cell] / reaches[0] : 0;
      toGo[cell] = reaches[at] * Math.sqrt(1 - sine * sine);
    }
    spread(axis, toGo);
  });
  return (cell) => toGo[cell] >= 0;
}

/** The most cells along an axis over which one cell can affect another. */
export function reachAlong(axis: Axis, period: Period): number {
  return Math.ceil(cellsCrossed(axis, period)) + MARGIN;
}

/** Around the cells that hold energy, as far as light goes. With joined edges it is a whole box. */
export function reachableWindow(
  axes: readonly Axis[],
  energy: Float64Array,
  peak: number,
  period: Period,
  { approximate }: Pick<CollisionModel, 'approximate'>,
): Window {
  const least = (approximate ? NEARLY_NEGLIGIBLE : NEGLIGIBLE) * peak;
  const isFilled = (value: number): boolean => value > least;
  const reaches = axes.map((axis) => reachAlong(axis, period));
  const spans = axes.map((axis, at): Span => {
    const profile = profileAlong(axis, energy, 'largest');
    const low = profile.findIndex(isFilled) - reaches[at];
    const high = profile.findLastIndex(isFilled) + reaches[at];
    if (axis.periodic && (low < 0 || high >= axis.cells)) return { first: 0, cells: axis.cells };
    const first = Math.max(low, 0);
    return { first, cells: Math.min(high + 1, axis.cells) - first };
  });
  const isBox = peak === 0 || varying(axes).some(({ periodic }) => periodic);
  return windowOf(
    axes,
    spans,
    pitchFor,
    isBox ? undefined : withinReach(axes, reaches, energy, least),
  );
}
