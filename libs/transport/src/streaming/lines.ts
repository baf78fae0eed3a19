// The lines of a window's cells along each axis, as the tables that assembly/streaming/shift.ts reads.
import { cellCount } from '../fields/lattice.js';
import { LANES, runsOf, sliceCount, type Window } from '../fields/window.js';

/** Each line is its length, its first slice, and where in a field its cells lie, in bytes. */
export interface Lines {
  readonly table: Int32Array;
  /** Where the lines of each slice start in the table, and where the last ones end. */
  readonly bounds: readonly number[];
}

/** A row's cells are side by side, so the table has only the first. */
function rowsOf(window: Window): Lines {
  const area = cellCount(window.axes.slice(0, 2));
  const table: number[] = [];
  const bounds: number[] = [];
  for (const { inBox, place, cells } of runsOf(window)) {
    const slice = Math.floor(inBox / area);
    while (bounds.length <= slice) bounds.push(table.length);
    table.push(cells, slice, 4 * place);
  }
  while (bounds.length <= sliceCount(window)) bounds.push(table.length);
  return { table: Int32Array.from(table), bounds };
}

/** A column is a line of vectors along y or z. Those along z count as lines of the first slice. */
function columnsOf(window: Window, alongBeam: boolean): Lines {
  const [{ cells: width }, { cells: height }] = window.axes;
  const [across, slices] = [Math.ceil(width / LANES), sliceCount(window)];
  const addresses = new Int32Array(across * height * slices).fill(-1);
  for (const { inBox, place, cells } of runsOf(window)) {
    const first = across * Math.floor(inBox / width) + (inBox % width) / LANES;
    for (let x = 0; x < cells; x += LANES) addresses[first + x / LANES] = 4 * (place + x);
  }
  const area = across * height;
  const [length, stride] = alongBeam ? [slices, area] : [height, across];
  // At worst every vector is a line of its own. Memory that is never written costs nothing.
  const table = new Int32Array((3 * window.places) / LANES);
  const bounds = [0];
  let end = 0;
  for (let slice = 0; slice < slices; slice++) {
    for (let column = 0; column < stride && !(alongBeam && slice > 0); column++) {
      for (let index = 0, head = -1; index < length; index++) {
        const address = addresses[slice * area + column + index * stride];
        if (address < 0) {
          head = -1;
          continue;
        }
        if (head < 0) {
          head = end++;
          table[end++] = alongBeam ? index : slice;
        }
        table[head]++;
        table[end++] = address;
      }
    }
    bounds.push(end);
  }
  return { table: table.subarray(0, end), bounds };
}

/** The lines along the window's axis with this index. */
export function linesOf(window: Window, axis: number): Lines {
  return axis === 0 ? rowsOf(window) : columnsOf(window, axis === 2);
}

/** The first place of each slice, and the end of the last, from the lines along x. */
export function sliceStarts(window: Window, { table, bounds } = rowsOf(window)): number[] {
  return bounds.map((at) => (at < table.length ? table[at + 2] / 4 : window.places));
}
