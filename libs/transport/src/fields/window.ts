import { cellCount, type Axis, type Lattice } from './lattice.js';
import { nearestSlice } from './slices.js';

/** The cells in a vector. A run starts a whole number of them from the side of its window's box. */
export const LANES = 4;

/**
 * Some of a lattice's cells, as runs along x in the lattice's order. A field over it holds one run
 * after the other, each perhaps with some padding, and an index into that is a place.
 */
export interface Window {
  /** Those of the box around it, with the box's own cells and strides. */
  readonly axes: readonly Axis[];
  /** Four numbers for each run, which `runsOf` reads. Every phase sends them to each thread. */
  readonly runs: Int32Array;
  readonly places: number;
  readonly latticeCells: number;
}

/** A run's first cell, counted in the lattice and in the box, its first place, and its length. */
type Run = Record<'cell' | 'inBox' | 'place' | 'cells', number>;

/** The cells that a window takes along an axis. */
export interface Span {
  readonly first: number;
  readonly cells: number;
}

/** The vectors of a box that have a cell which `isHeld`. A run of n cells takes `pitchOf(n)` places. */
export function windowOf(
  lattice: readonly Axis[],
  spans: readonly Span[],
  pitchOf = (cells: number): number => cells,
  isHeld: (cell: number) => boolean = () => true,
): Window {
  const width = spans[0].cells;
  let rows = [spans[0].first];
  const axes = lattice.map((axis, at) => {
    const { first, cells } = spans[at];
    const stride = at === 0 ? 1 : width * rows.length;
    const layer = (index: number): number[] => rows.map((row) => row + index * axis.stride);
    if (at > 0) rows = Array.from({ length: cells }, (_, index) => layer(first + index)).flat();
    return { ...axis, cells, stride, origin: axis.origin + first * axis.step };
  });
  const runs: number[] = [];
  let places = 0;
  rows.forEach((first, row) => {
    function holds(x: number): boolean {
      for (let at = x; at < Math.min(x + LANES, width); at++) if (isHeld(first + at)) return true;
      return false;
    }
    for (let x = 0; x < width; x += LANES) {
      const start = x;
      while (holds(x)) x += LANES;
      if (x === start) continue;
      const cells = Math.min(x, width) - start;
      runs.push(first + start, row * width + start, places, cells);
      places += pitchOf(cells);
    }
  });
  return { axes, runs: Int32Array.from(runs), places, latticeCells: cellCount(lattice) };
}

export function* runsOf({ runs }: Window): Iterable<Run> {
  for (let at = 0; at < runs.length; at += 4) {
    yield { cell: runs[at], inBox: runs[at + 1], place: runs[at + 2], cells: runs[at + 3] };
  }
}

/** The slices of its box. Without an axis along the beam there is one. */
export function sliceCount({ axes }: Window): number {
  return axes[2]?.cells ?? 1;
}

/** The lattice's slice that is the first of the window's box. */
export function firstSlice(lattice: Lattice, { axes }: Window): number {
  return nearestSlice(lattice, axes[2]?.origin);
}

/** Sets `to` to the part of a lattice's field that lies in the window. */
export function copyIntoWindow(
  window: Window,
  field: Float64Array,
  to: Float32Array | Float64Array,
): void {
  for (const { cell, place, cells } of runsOf(window)) {
    to.set(field.subarray(cell, cell + cells), place);
  }
}

/** A window's field on the whole lattice, with zeros around it. */
export function onLattice(window: Window, field: Float64Array): Float64Array {
  const to = new Float64Array(window.latticeCells);
  for (const { cell, place, cells } of runsOf(window)) {
    to.set(field.subarray(place, place + cells), cell);
  }
  return to;
}
