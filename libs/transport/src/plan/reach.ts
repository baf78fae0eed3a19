// Where an event can get to. The lattice grows before the first step, by what light could carry
// past its edges. So it depends on the event and its times alone, and runs with different collisions
// can be compared cell by cell.
import { energyOf, mapEvent, type InitialEvent } from '../fields/event.js';
import {
  axesOf,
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
  const profiles = axes.map((axis) => profileAlong(axis, energyOf(event), (a, b) => a + b));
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
  const open = varying(axes).filter(({ periodic }) => !periodic);
  const along = (isBeam: boolean): number =>
    cellsToAdd(
      event,
      open.filter(({ name }) => (name === 'z') === isBeam),
      period,
    );
  return {
    addedCells: along(false),
    ...(hasSlices(event.lattice) && { addedSlices: along(true) }),
  };
}

function addedTo({ name, cells }: Axis, { addedCells, addedSlices = 0 }: Growth): number {
  if (cells === 1) return 0;
  return name === 'z' ? addedSlices : addedCells;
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

/** Around the cells that hold energy, as far as light goes. */
export function reachableWindow(
  axes: readonly Axis[],
  energy: Float64Array,
  peak: number,
  period: Period,
): Window {
  const isFilled = (value: number): boolean => value > NEGLIGIBLE * peak;
  const spans = axes.map((axis): Span => {
    const profile = profileAlong(axis, energy, Math.max);
    const reach = Math.ceil(cellsCrossed(axis, period)) + MARGIN;
    const low = profile.findIndex(isFilled) - reach;
    const high = profile.findLastIndex(isFilled) + reach;
    if (axis.periodic && (low < 0 || high >= axis.cells)) return { first: 0, cells: axis.cells };
    const first = Math.max(low, 0);
    return { first, cells: Math.min(high + 1, axis.cells) - first };
  });
  return windowOf(axes, spans, pitchFor(spans[0].cells));
}
