// Trials on a whole event with slices would cost as much as its run. They take a few sections of it
// instead, through the cells that are hardest to resolve.
import { mapEvent, type InitialEvent } from './event.js';
import { axesOf, indexAlong, withAxis, type Axis } from './lattice.js';
import { copyIntoWindow, windowOf, type Span } from './window.js';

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

/** The cells up to `reachOf(axis)` from one of them along each axis, as far as the axis goes. */
export function spansAround(
  axes: readonly Axis[],
  cell: number,
  reachOf: (axis: Axis) => number,
): Span[] {
  return axes.map((axis) => {
    const [index, reach] = [indexAlong(axis, cell), reachOf(axis)];
    const first = Math.max(index - reach, 0);
    return { first, cells: Math.min(index + reach + 1, axis.cells) - first };
  });
}

/** The part of a field that lies within these spans. */
export function cropped(
  field: Float64Array,
  axes: readonly Axis[],
  spans: readonly Span[],
): Float64Array {
  const window = windowOf(axes, spans);
  const part = new Float64Array(window.places);
  copyIntoWindow(window, field, part);
  return part;
}

/** The same of an event. */
export function patchOf(event: InitialEvent, spans: readonly Span[]): InitialEvent {
  const axes = axesOf(event.lattice);
  const lattice = windowOf(axes, spans).axes.reduce(withAxis, event.lattice);
  return mapEvent(event, lattice, (field) => cropped(field, axes, spans));
}
