// The memory that the passes over a cell share with each other and with the host.
import { BANDS, CHANNELS, EVEN_HARMONICS, EXCESS, HARMONICS, LANES, ROWS, SHARE } from './layout';
import { add, get, HALF, put, ROW, rowAt, splat } from './simd';

/** Rows of doubles, with a column for each channel. */
@unmanaged
class Table {
  @inline
  at(row: i32, channel: i32): f64 {
    return load<f64>(changetype<usize>(this) + 8 * (CHANNELS * row + channel));
  }

  @inline
  set(row: i32, channel: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + 8 * (CHANNELS * row + channel), value);
  }
}

/** One row, from the host: the factors that take moments to T³, T⁴ and T⁵ in equilibrium at rest. */
export const units = changetype<Table>(memory.data(8 * CHANNELS));
/** From the host: the matrix A of the linear rates for each band, and then that for `FINE`. */
export const matrices = changetype<Table>(memory.data(8 * CHANNELS * CHANNELS * (BANDS + 1)));
/** The mean of G − 1, and then its amplitude in each harmonic. */
export const amplitudes = changetype<Table>(memory.data(8 * CHANNELS * (1 + HARMONICS)));

// @inline
export function matrixEntry(band: i32, row: i32, column: i32): f64 {
  return matrices.at(CHANNELS * band + row, column);
}

/** Zeros that begin on a cache line. They are never freed. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 63) + 63) & ~63;
}

export const BLOCK: usize = ROW * ROWS;

/** The cell's blocks lie from `first` to `end`. */
export let first: usize = 0;
export let end: usize = 0;
/** Whether the rays cover the whole sphere. If not, each stands for its mirror image in z too. */
export let isWhole = false;
/** The harmonics that such a cell can have, beside the constant. */
export let harmonics = EVEN_HARMONICS;
/** Rows go to and from the host through this, as [row][ray]. */
let transfer: usize = 0;
let count = 0;
let capacity = 0;

/** Gives the address of `transfer`, which holds the directions or all channels. */
export function setRays(rays: i32, whole: bool): usize {
  const blocks = (rays + LANES - 1) / LANES;
  if (blocks > capacity) {
    capacity = 2 * blocks;
    first = allocate(BLOCK * capacity);
    transfer = allocate(ROW * capacity * max(SHARE + 1, CHANNELS));
  }
  count = rays;
  isWhole = whole;
  harmonics = whole ? HARMONICS : EVEN_HARMONICS;
  end = first + BLOCK * blocks;
  return transfer;
}

/** The four rays that follow these. */
// @inline
export function next(rays: usize): usize {
  return rays + (rays & HALF ? BLOCK - HALF : HALF);
}

/** G itself, with the p² that the rates see. */
// @inline
export function momentAtRest(rays: usize, channel: i32): v128 {
  return add(get(rays, EXCESS + channel), splat(1));
}

/** Fills rows from `transfer`. The lanes past the last ray get zeros. */
export function receive(firstRow: i32, rows: i32): void {
  const filled: usize = 4 * (1 + ((count - 1) % LANES));
  for (let row = 0; row < rows; row++) {
    let from = transfer + 4 * count * row;
    for (let rays = first; rays < end; rays = next(rays), from += HALF) {
      put(rays, firstRow + row, v128.load(from));
    }
    for (let at = filled; at < ROW; at += 4) store<f32>(rowAt(end - BLOCK, firstRow + row) + at, 0);
  }
}

/** Copies rows to `transfer`. Each overwrites the spare lanes of the one before it. */
export function deliver(firstRow: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    let to = transfer + 4 * count * row;
    for (let rays = first; rays < end; rays = next(rays), to += HALF) {
      v128.store(to, get(rays, firstRow + row));
    }
  }
}
