// The shift written plainly, one line of cells at a time in double precision: the tests' reference.
import { axesOf, indexAlong, varying, type Axis } from '../../fields/lattice.js';
import { runsOf, windowOf, type Window } from '../../fields/window.js';
import type { Displacement } from '../../rays/flight.js';
import { pitchFor } from '../shifter.js';
import { stencilOf, type Stencil } from '../stencil.js';

const GHOSTS = 3;

/** A lattice of unit cells, or those of its vectors that have a cell which `isHeld`. */
export function wholeWindow(
  [nx, ny, nz = 1]: readonly number[],
  periodic = false,
  isHeld?: (cell: number) => boolean,
): Window {
  const lattice = { nx, ny, nz, dx: 1, dy: 1, dz: 1, x0: 0, y0: 0, z0: 0 };
  const spans = [nx, ny, nz].map((cells) => ({ first: 0, cells }));
  return windowOf(axesOf(lattice, periodic ? ['x', 'y', 'z'] : []), spans, pitchFor, isHeld);
}

/** The places of each unbroken line of a window's cells along one of its axes. */
function linesAlong(window: Window, axis: Axis): number[][] {
  const places = new Map<number, number>();
  for (const { inBox, place, cells } of runsOf(window)) {
    for (let x = 0; x < cells; x++) places.set(inBox + x, place + x);
  }
  const lines: number[][] = [];
  const lineOf = new Map<number, number[]>();
  for (const [cell, place] of places) {
    const line = (indexAlong(axis, cell) > 0 && lineOf.get(cell - axis.stride)) || [];
    if (line.push(place) === 1) lines.push(line);
    lineOf.set(cell, line);
  }
  return lines;
}

/** Its shifts return all that has left the window. */
export function createPlainShifter(
  window: Window,
  floor: number,
): (displacement: Displacement) => (field: Float32Array, factor: number) => number {
  const { axes } = window;
  const line = new Float64Array(Math.max(...axes.map(({ cells }) => cells)) + 2 * GHOSTS);
  const sweeps = varying(axes).map((axis) => {
    const forward = linesAlong(window, axis);
    return { ...axis, forward, backward: forward.map((places) => places.toReversed()) };
  });

  /** The line's cells are counted along the flight. Returns what left through the edge. */
  function shiftLine(
    field: Float32Array,
    places: readonly number[],
    periodic: boolean,
    { weights, least, most, whole }: Stencil,
  ): number {
    const { length } = places;
    for (let i = -GHOSTS; i < length + GHOSTS; i++) {
      const inside = i >= 0 && i < length;
      const cell = inside ? i : periodic ? (i + GHOSTS * length) % length : length - 1;
      line[GHOSTS + i] = i < 0 && !periodic ? 0 : field[places[cell]];
    }
    for (let i = 0; i < length; i++) field[places[i]] = 0;
    const [w0, w1, w2, w3, w4] = weights;
    let inflow = 0;
    let lost = 0;
    for (let i = -1, at = GHOSTS - 1; i < length; i++, at++) {
      const value = line[at];
      const quartic =
        w0 * line[at - 2] + w1 * line[at - 1] + w2 * value + w3 * line[at + 1] + w4 * line[at + 2];
      const flux = quartic < least * value ? least * value : Math.min(quartic, most * value);
      const moved = value + inflow - flux;
      inflow = flux;
      if (i < 0 || moved <= floor) continue;
      if (i + whole < length) field[places[i + whole]] = moved;
      else if (periodic) field[places[(i + whole) % length]] = moved;
      else lost += moved;
    }
    return periodic ? 0 : lost + inflow;
  }

  return (displacement) => (field, factor) => {
    const sizeOf = ({ name }: Axis): number =>
      name === 'z' ? Infinity : Math.abs(displacement[name]);
    let lost = 0;
    for (const axis of sweeps.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
      const stencil = stencilOf(displacement[axis.name]);
      for (const places of stencil.direction > 0 ? axis.forward : axis.backward) {
        lost += shiftLine(field, places, axis.periodic, stencil);
      }
    }
    for (let at = 0; at < field.length; at++) field[at] *= factor;
    return factor * lost;
  };
}
