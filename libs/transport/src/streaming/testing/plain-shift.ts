// The shift written plainly, one line of cells at a time in double precision: the tests' reference.
import { axesOf, indexAlong, varying, type Axis } from '../../fields/lattice.js';
import { windowOf, type Window } from '../../fields/window.js';
import type { Displacement } from '../../rays/flight.js';
import { pitchFor, type Shift } from '../shifter.js';
import { stencilOf, type Stencil } from '../stencil.js';

const GHOSTS = 3;

/** All of a lattice of unit cells. */
export function wholeWindow([nx, ny, nz = 1]: readonly number[], periodic = false): Window {
  const lattice = { nx, ny, nz, dx: 1, dy: 1, dz: 1, x0: 0, y0: 0, z0: 0 };
  const spans = [nx, ny, nz].map((cells) => ({ first: 0, cells }));
  return windowOf(axesOf(lattice, periodic ? ['x', 'y', 'z'] : []), spans, pitchFor(nx));
}

export function createPlainShifter(
  { axes, pitch, places }: Window,
  floor: number,
): (displacement: Displacement) => Shift {
  const line = new Float64Array(Math.max(...axes.map(({ cells }) => cells)) + 2 * GHOSTS);
  const startsOf = (axis: Axis): number[] =>
    [...Array(places).keys()].filter((place) =>
      axis.stride === 1 ? place % pitch === 0 : indexAlong(axis, place) === 0,
    );
  const sweeps = varying(axes).map((axis) => ({ ...axis, starts: startsOf(axis) }));

  /** The line's cells are counted along the flight. Returns what left through the edge. */
  function shiftLine(
    field: Float32Array,
    first: number,
    stride: number,
    { cells: length, periodic }: Axis,
    { weights, least, most, whole }: Stencil,
  ): number {
    for (let i = -GHOSTS; i < length + GHOSTS; i++) {
      const inside = i >= 0 && i < length;
      const cell = inside ? i : periodic ? (i + GHOSTS * length) % length : length - 1;
      line[GHOSTS + i] = i < 0 && !periodic ? 0 : field[first + cell * stride];
    }
    for (let i = 0; i < length; i++) field[first + i * stride] = 0;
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
      if (i + whole < length) field[first + (i + whole) * stride] = moved;
      else if (periodic) field[first + ((i + whole) % length) * stride] = moved;
      else lost += moved;
    }
    return periodic ? 0 : lost + inflow;
  }

  return (displacement) => (field, factor) => {
    const sizeOf = ({ name }: Axis): number => Math.abs(displacement[name]);
    let lost = 0;
    for (const axis of sweeps.toSorted((a, b) => sizeOf(b) - sizeOf(a))) {
      const stencil = stencilOf(displacement[axis.name]);
      const first = stencil.direction > 0 ? 0 : (axis.cells - 1) * axis.stride;
      for (const start of axis.starts) {
        lost += shiftLine(field, start + first, axis.stride * stencil.direction, axis, stencil);
      }
    }
    let kept = 0;
    for (let at = 0; at < field.length; at++) kept += field[at] *= factor;
    return { kept, lost: factor * lost };
  };
}
