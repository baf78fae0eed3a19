// Products of matrices with the rows of all rays. Nearly all of the arithmetic is here.
import { blockBytes, end, first } from './buffers';
import { add, HALF, mad, ROW, rowAt, splat } from './simd';

/** Biases for a product that has none. */
export const ZEROS = memory.data(64, 16);

/** One to four rows of a block. `count` is a constant, so the loop leaves out the unused sums. */
// @inline
function someRows(
  count: i32,
  biases: usize,
  weights: usize,
  line: usize,
  from: usize,
  last: usize,
  to: usize,
): void {
  let a0 = v128.load32_splat(biases),
    b0 = a0;
  let a1 = v128.load32_splat(biases, 4),
    b1 = a1;
  let a2 = v128.load32_splat(biases, 8),
    b2 = a2;
  let a3 = v128.load32_splat(biases, 12),
    b3 = a3;
  do {
    const a = v128.load(from);
    const b = v128.load(from, HALF);
    let weight = v128.load32_splat(weights);
    a0 = mad(a0, a, weight);
    b0 = mad(b0, b, weight);
    if (count > 1) {
      weight = v128.load32_splat(weights, 4);
      a1 = mad(a1, a, weight);
      b1 = mad(b1, b, weight);
    }
    if (count > 2) {
      weight = v128.load32_splat(weights, 8);
      a2 = mad(a2, a, weight);
      b2 = mad(b2, b, weight);
    }
    if (count > 3) {
      weight = v128.load32_splat(weights, 12);
      a3 = mad(a3, a, weight);
      b3 = mad(b3, b, weight);
    }
    weights += line;
  } while ((from += ROW) < last);
  v128.store(to, a0);
  v128.store(to, b0, 16);
  if (count > 1) {
    v128.store(to, a1, 32);
    v128.store(to, b1, 48);
  }
  if (count > 2) {
    v128.store(to, a2, 64);
    v128.store(to, b2, 80);
  }
  if (count > 3) {
    v128.store(to, a3, 96);
    v128.store(to, b3, 112);
  }
}

// @inline
function inAllBlocks(
  count: i32,
  biases: usize,
  weights: usize,
  line: usize,
  from: i32,
  inputs: i32,
  to: i32,
): void {
  let block = first;
  do {
    const start = rowAt(block, from);
    someRows(count, biases, weights, line, start, rowAt(start, inputs), rowAt(block, to));
  } while ((block += blockBytes) < end);
}

/**
 * Sets `outputs` rows from `to` on, to `biases` plus `inputs` rows from `from` on times `weights`.
 * Those are [input][output], with `line` bytes from one input to the next.
 */
export function multiply(
  biases: usize,
  weights: usize,
  line: usize,
  from: i32,
  inputs: i32,
  to: i32,
  outputs: i32,
): void {
  while (outputs > 0) {
    // Fewer than three rows at once would leave the processor waiting for its sums.
    const count = outputs % 4 == 0 ? 4 : min(outputs, 3);
    if (count == 4) inAllBlocks(4, biases, weights, line, from, inputs, to);
    else if (count == 3) inAllBlocks(3, biases, weights, line, from, inputs, to);
    else if (count == 2) inAllBlocks(2, biases, weights, line, from, inputs, to);
    else inAllBlocks(1, biases, weights, line, from, inputs, to);
    biases += 4 * count;
    weights += 4 * count;
    to += count;
    outputs -= count;
  }
}

/** The sums of the lanes of three vectors, and a fourth lane of no use. */
// @inline
function totals(a: v128, b: v128, c: v128): v128 {
  const ab = add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cc = add(f32x4.shuffle(c, c, 0, 0, 1, 1), f32x4.shuffle(c, c, 2, 2, 3, 3));
  return add(f32x4.shuffle(ab, cc, 0, 1, 4, 5), f32x4.shuffle(ab, cc, 2, 3, 6, 7));
}

/** As many as fit the processor's 15 registers. A product that is not fused needs one of them. */
const PROJECTED_ROWS = ASC_FEATURE_RELAXED_SIMD ? 3 : 2;

/** The sums over all rays of `PROJECTED_ROWS` rows times three rows, which lie `offset` bytes further on. */
// @inline
function projectSome(row: i32, offset: usize, to: usize, line: usize): void {
  let a0 = splat(0),
    a1 = a0,
    a2 = a0,
    b0 = a0,
    b1 = a0,
    b2 = a0,
    c0 = a0,
    c1 = a0,
    c2 = a0;
  const bytes = blockBytes;
  const last = rowAt(end, row);
  let at = rowAt(first, row);
  let step = HALF;
  do {
    const other = at + offset;
    const x = v128.load(other);
    const y = v128.load(other, ROW);
    const z = v128.load(other, 2 * ROW);
    const a = v128.load(at);
    a0 = mad(a0, a, x);
    a1 = mad(a1, a, y);
    a2 = mad(a2, a, z);
    const b = v128.load(at, ROW);
    b0 = mad(b0, b, x);
    b1 = mad(b1, b, y);
    b2 = mad(b2, b, z);
    if (PROJECTED_ROWS > 2) {
      const c = v128.load(at, 2 * ROW);
      c0 = mad(c0, c, x);
      c1 = mad(c1, c, y);
      c2 = mad(c2, c, z);
    }
    at += step;
    step = bytes - step;
  } while (at < last);
  v128.store(to, totals(a0, a1, a2));
  v128.store(to + line, totals(b0, b1, b2));
  if (PROJECTED_ROWS > 2) v128.store(to + 2 * line, totals(c0, c1, c2));
}

/**
 * Sets a table to the sums over all rays of each of `rows` rows times each of `columns` rows. It
 * spoils up to two more rows, and up to three more columns.
 */
export function project(
  firstRow: i32,
  rows: i32,
  firstColumn: i32,
  columns: i32,
  table: usize,
  line: usize,
): void {
  for (let row = 0; row < rows; row += PROJECTED_ROWS) {
    for (let column = 0; column < columns; column += 3) {
      const offset = ROW * (firstColumn + column - firstRow - row);
      projectSome(firstRow + row, offset, table + line * row + 4 * column, line);
    }
  }
}
