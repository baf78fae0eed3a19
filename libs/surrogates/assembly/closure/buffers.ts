// The rows that the passes over a cell share with each other and with the host.
import { CHANNELS, HARMONIC, LANES, LEAST_SCRATCH, MOST_SPECIES, SCRATCH } from './layout';
import { add, get, HALF, put, ROW, rowAt, splat } from './simd';

/** Zeros that begin on a cache line. They are never freed. A vector may be read past their end. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 256) + 63) & ~63;
}

export let species = 0;
export let channels = 0;
/** The first row of G − 1. */
export let excess = 0;
/** The first row of the second area of scratch. */
export let otherScratch = 0;
export let blockBytes: usize = 0;

/** The cell's blocks lie from `first` to `end`. */
export let first: usize = 0;
export let end: usize = 0;
/** Whether the rays cover the whole sphere. If not, each stands for its mirror image in z too. */
export let isWhole = false;
/** Rows go to and from the host through this, as [row][ray]. */
let transfer: usize = 0;
let count = 0;
let capacity = 0;

/** Comes first. `widest` is the most values that the ray network has in a layer. */
export function setShape(kinds: i32, widest: i32): void {
  species = kinds;
  channels = CHANNELS * kinds;
  excess = HARMONIC - channels;
  // An area has a row for the biases, and two that a projection may read past its end.
  const area = max(widest + 3, LEAST_SCRATCH);
  otherScratch = SCRATCH + area;
  // With an odd number of cache lines in a block, a row spreads over the whole cache.
  blockBytes = 2 * ROW * (((otherScratch + area + 1) / 2) | 1);
}

/** Gives the address of `transfer`, which holds the directions or all channels. */
export function setRays(rays: i32, whole: bool): usize {
  const blocks = (rays + LANES - 1) / LANES;
  if (blocks > capacity) {
    capacity = max(blocks, 2 * capacity);
    first = allocate(blockBytes * capacity);
    transfer = allocate(ROW * capacity * CHANNELS * MOST_SPECIES);
  }
  count = rays;
  isWhole = whole;
  end = first + blockBytes * blocks;
  return transfer;
}

/** How many harmonics of this cell have a lower degree. */
// @inline
export function harmonicsBelow(degree: i32): i32 {
  return isWhole ? degree * degree : (degree * (degree + 1)) >> 1;
}

// @inline
export function harmonicsIn(degree: i32): i32 {
  return 1 + (isWhole ? 2 * degree : degree);
}

/** The four rays that follow these. */
// @inline
export function next(rays: usize): usize {
  return rays + select<usize>(blockBytes - HALF, HALF, rays & HALF);
}

/** G itself, with the p² that the rates see. */
// @inline
export function seen(rays: usize, channel: i32): v128 {
  return add(get(rays, excess + channel), splat(1));
}

/** Fills rows from `transfer`. The lanes past the last ray get zeros. */
export function receive(firstRow: i32, rows: i32): void {
  const filled: usize = 4 * (1 + ((count - 1) % LANES));
  for (let row = 0; row < rows; row++) {
    let from = transfer + 4 * count * row;
    for (let block = first; block < end; block += blockBytes, from += ROW) {
      put(block, firstRow + row, v128.load(from));
      put(block + HALF, firstRow + row, v128.load(from, HALF));
    }
    const last = rowAt(end - blockBytes, firstRow + row);
    for (let at = filled; at < ROW; at += 4) store<f32>(last + at, 0);
  }
}

/** Copies rows to `transfer`. Each overwrites the spare lanes of the one before it. */
export function deliver(firstRow: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    let to = transfer + 4 * count * row;
    for (let block = first; block < end; block += blockBytes, to += ROW) {
      v128.store(to, get(block, firstRow + row));
      v128.store(to, get(block + HALF, firstRow + row), HALF);
    }
  }
}
