// Finds the cell of a coordinate among any rising nodes.
import { PER_POINT, reserve } from './memory';

const BINS: i32 = 2048;

// An axis is a table of the lowest cell in each of BINS even bins, and then a record for each cell.
const CELLS: i32 = 2 * (BINS + 8);
const START: i32 = CELLS;
const INVERSE_WIDTH: i32 = CELLS + 4;
const END: i32 = CELLS + 8;

/** The axis with the `count` f32 values at `nodes`. */
export function createAxis(nodes: usize, count: i32): usize {
  const axis = reserve(CELLS + 16 * count);
  for (let cell = 0; cell < count - 1; cell++) {
    const start = load<f32>(nodes + 4 * cell);
    const end = load<f32>(nodes + 4 * cell, 4);
    store<f32>(axis + 16 * cell, start, START);
    store<f32>(axis + 16 * cell, end > start ? f32(1) / (end - start) : 0, INVERSE_WIDTH);
    store<f32>(axis + 16 * cell, cell < count - 2 ? end : f32.MAX_VALUE, END);
  }
  const first = load<f32>(nodes);
  const width = (load<f32>(nodes + 4 * (count - 1)) - first) / f32(BINS);
  for (let bin = 0, cell = 0; bin <= BINS; bin++) {
    while (first + width * (f32(bin) - 0.01) > load<f32>(axis + 16 * cell, END)) cell++;
    store<u16>(axis + 2 * bin, cell);
  }
  return axis;
}

export function inverseWidth(axis: usize, cell: i32): f32 {
  return load<f32>(axis + 16 * cell, INVERSE_WIDTH);
}

/** For each point, finds its cell, and replaces its coordinate by its fraction of that cell. */
export function locate(axis: usize, first: f32, last: f32, points: usize, cells: usize): void {
  const low = f32x4.splat(first);
  const high = f32x4.splat(last);
  const binsPerUnit = f32x4.splat(f32(BINS) / (last - first));
  // The sum has the bin in its low bits.
  const truncator = f32x4.splat(8388608);
  const half = f32x4.splat(0.495);
  for (let at = 0; at < PER_POINT; at += 16) {
    const x = f32x4.pmin(high, f32x4.pmax(low, v128.load(points + at)));
    const bin = f32x4.sub(f32x4.mul(f32x4.sub(x, low), binsPerUnit), half);
    v128.store(points + at, x);
    v128.store(cells + at, f32x4.add(f32x4.abs(bin), truncator));
  }
  for (let at = 0; at < PER_POINT; at += 4) {
    const x = load<f32>(points + at);
    let cell = i32(load<u16>(axis + 2 * usize(load<u16>(cells + at))));
    while (x > load<f32>(axis + 16 * cell, END)) cell++;
    const record = axis + 16 * cell;
    store<i32>(cells + at, cell);
    store<f32>(points + at, (x - load<f32>(record, START)) * load<f32>(record, INVERSE_WIDTH));
  }
}
