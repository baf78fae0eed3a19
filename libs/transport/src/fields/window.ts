import { cellCount, type Axis } from './lattice.js';

/** A box of a lattice's cells. A field over it lies row by row, and an index into that is a place. */
export interface Window {
  /** With the window's own cells and strides. */
  readonly axes: readonly Axis[];
  /** The lattice's cell at which each row starts. */
  readonly rows: readonly number[];
  /** The places in a row, of which the last few may be padding, and those in all rows. */
  readonly pitch: number;
  readonly places: number;
  readonly latticeCells: number;
}

/** The cells that a window takes along an axis. */
export interface Span {
  readonly first: number;
  readonly cells: number;
}

export function windowOf(
  lattice: readonly Axis[],
  spans: readonly Span[],
  pitch = spans[0].cells,
): Window {
  let rows = [spans[0].first];
  const axes = lattice.map((axis, at) => {
    const { first, cells } = spans[at];
    const stride = at === 0 ? 1 : pitch * rows.length;
    const layer = (index: number): number[] => rows.map((row) => row + index * axis.stride);
    if (at > 0) rows = Array.from({ length: cells }, (_, index) => layer(first + index)).flat();
    return { ...axis, cells, stride, origin: axis.origin + first * axis.step };
  });
  return { axes, rows, pitch, places: pitch * rows.length, latticeCells: cellCount(lattice) };
}

/** Sets `to` to the part of a lattice's field that lies in the window. */
export function copyIntoWindow(window: Window, field: Float64Array, to: Float64Array): void {
  const { axes, rows, pitch } = window;
  rows.forEach((cell, row) => to.set(field.subarray(cell, cell + axes[0].cells), row * pitch));
}

/** A window's field on the whole lattice, with zeros around it. */
export function onLattice(window: Window, field: Float64Array): Float64Array {
  const { axes, rows, pitch } = window;
  const to = new Float64Array(window.latticeCells);
  rows.forEach((cell, row) =>
    to.set(field.subarray(row * pitch, row * pitch + axes[0].cells), cell),
  );
  return to;
}
