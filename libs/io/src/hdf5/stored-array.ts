import type { Hdf5File } from './read.js';

/** One of the axes that a dataset should have. */
export interface ArrayAxis {
  readonly name: string;
  readonly length: number;
}

/** For each axis, the dimension of the squeezed dataset that holds it; −1 for an axis of length 1. */
export type AxisOrder = readonly number[];

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Dimensions of length 1 say nothing, and MATLAB adds them freely. */
export function squeeze(shape: readonly number[]): number[] {
  return shape.filter((length) => length !== 1);
}

/** Every way to find the axes in a shape. The order in which they are listed comes first. */
export function ordersThatFit(stored: readonly number[], axes: readonly ArrayAxis[]): AxisOrder[] {
  const shape = squeeze(stored);
  const assign = (rest: readonly ArrayAxis[], free: readonly number[]): number[][] => {
    if (rest.length === 0) return free.length === 0 ? [[]] : [];
    const [{ length }, ...later] = rest;
    const choices = length === 1 ? [-1] : free.filter((dimension) => shape[dimension] === length);
    return choices.flatMap((chosen) => {
      const left = free.filter((dimension) => dimension !== chosen);
      return assign(later, left).map((order) => [chosen, ...order]);
    });
  };
  return assign(axes, [...shape.keys()]);
}

/** Whether the axes are stored in their own order or, for −1, in reverse. */
export function isMonotonic(order: AxisOrder, direction: 1 | -1): boolean {
  const dimensions = order.filter((dimension) => dimension >= 0);
  return dimensions.every((own, i) => i === 0 || direction * (own - dimensions[i - 1]) > 0);
}

/** The values of a row-major array, with its dimensions put in the order given. */
function transposed(
  values: Float64Array,
  shape: readonly number[],
  order: AxisOrder,
): Float64Array {
  if (isMonotonic(order, 1)) return values;

  const dimensions = order.filter((dimension) => dimension >= 0);
  const strides = dimensions.map((dimension) => sizeOf(shape.slice(dimension + 1)));
  const result = new Float64Array(values.length);
  let next = 0;
  const copy = (axis: number, offset: number): void => {
    for (let i = 0; i < shape[dimensions[axis]]; i++) {
      const at = offset + i * strides[axis];
      if (axis === dimensions.length - 1) result[next++] = values[at];
      else copy(axis + 1, at);
    }
  };
  copy(0, 0);
  return result;
}

/** The part from `start` up to `end` on the first axis, as if stored in the order of the axes. */
export function readInOrder(
  file: Hdf5File,
  name: string,
  order: AxisOrder,
  start: number,
  end: number,
): Float64Array {
  const stored = file.shape(name) ?? [];
  const [shape, along] = [squeeze(stored), order[0]];
  if (along < 0) return transposed(file.read(name), shape, order);
  const dimension = [...stored.keys()].filter((own) => stored[own] !== 1)[along];
  return transposed(file.read(name, start, end, dimension), shape.with(along, end - start), order);
}
