// Trials on a whole event with slices would cost as much as its run. They take a few sections of it
// instead, through the cells that are hardest to resolve.
import { mapEvent, type InitialEvent } from './event.js';
import { indexAlong, withAxis, type Axis } from './lattice.js';

/** The weights of the second difference. */
export const CURVATURE = [1, -2, 1];

/** A field with these weights applied along an axis. Past an open edge it goes on unchanged. */
export function filtered(
  field: Float64Array,
  axis: Axis,
  weights: readonly number[],
): Float64Array {
  const { cells, stride, periodic } = axis;
  const reach = (weights.length - 1) / 2;
  // The index that stands for each one from `reach` before the first to as many after the last.
  const within = Int32Array.from({ length: cells + 2 * reach }, (_, at) =>
    periodic ? (at - reach + reach * cells) % cells : Math.min(Math.max(at - reach, 0), cells - 1),
  );
  const sums = new Float64Array(field.length);
  for (let cell = 0; cell < field.length; cell++) {
    const index = indexAlong(axis, cell);
    for (let at = 0; at < weights.length; at++) {
      sums[cell] += weights[at] * field[cell + (within[index + at] - index) * stride];
    }
  }
  return sums;
}

/** The cell where such a difference, summed over some axes, is largest, and its size there. */
export function roughestCell(
  field: Float64Array,
  axes: readonly Axis[],
  weights: readonly number[],
): { cell: number; size: number } {
  const differences = axes.map((axis) => filtered(field, axis, weights));
  const roughest = { cell: 0, size: 0 };
  for (let cell = 0; cell < field.length; cell++) {
    let sum = 0;
    for (const values of differences) sum += values[cell];
    if (Math.abs(sum) > roughest.size) Object.assign(roughest, { cell, size: Math.abs(sum) });
  }
  return roughest;
}

/** The event as it is where it passes through a cell, made uniform along some of its axes. */
export function sectionOf(
  event: InitialEvent,
  across: readonly Axis[],
  cell: number,
): InitialEvent {
  // From the outermost axis inwards, which leaves the strides of those still to come as they are.
  return across.reduceRight((section, axis) => {
    const { cells, step, origin, stride } = axis;
    const index = indexAlong(axis, cell);
    const lattice = withAxis(section.lattice, { ...axis, cells: 1, origin: origin + index * step });
    return mapEvent(section, lattice, (field) =>
      new Float64Array(field.length / cells).map(
        (_, at) => field[(Math.floor(at / stride) * cells + index) * stride + (at % stride)],
      ),
    );
  }, event);
}
