// Small tables of float32 that belong to the whole cell, with a column for each channel.
import { channels } from './buffers';
import { ByChannel, COLUMNS, Given, Scalar } from './layout';
import { mad, mul, splat } from './simd';

/** The bytes in a table's row. */
export const LINE: usize = 4 * COLUMNS;

export const given = memory.data(<i32>LINE * COLUMNS * Given.count, 64);

// @inline
export function tableOf(table: i32): usize {
  return given + LINE * COLUMNS * table;
}

// @inline
export function entry(table: usize, row: i32, column: i32): f64 {
  return load<f32>(table + LINE * row + 4 * column);
}

// @inline
export function scalar(name: Scalar): f64 {
  return entry(given, 0, name);
}

// @inline
export function ofChannel(name: ByChannel, channel: i32): f64 {
  return entry(given, name, channel);
}

/** Where `transform` takes its matrix from, and what it does with the product. */
export class Product {
  /** The bytes from row to row, in the factor on the left and in the result. */
  fromLine: usize = LINE;
  toLine: usize = LINE;
  matrixLine: usize = LINE;
  inputs: i32 = 0;
  factor: f32 = 1;
  /** Whether it is added to what the result holds. */
  adds: bool = false;
}

// @inline
function transformRows(
  isWide: bool,
  how: Product,
  from: usize,
  rows: i32,
  matrix: usize,
  to: usize,
): void {
  const matrixLine = how.matrixLine;
  const bytes: usize = 4 * how.inputs;
  const factor = f32x4.splat(how.factor);
  do {
    let low = splat(0),
      high = low;
    let at: usize = 0;
    let weights = matrix;
    do {
      const value = v128.load32_splat(from + at);
      low = mad(low, value, v128.load(weights));
      if (isWide) high = mad(high, value, v128.load(weights, 16));
      weights += matrixLine;
    } while ((at += 4) < bytes);
    v128.store(to, how.adds ? mad(v128.load(to), low, factor) : mul(low, factor));
    if (isWide) {
      v128.store(to, how.adds ? mad(v128.load(to, 16), high, factor) : mul(high, factor), 16);
    }
    from += how.fromLine;
    to += how.toLine;
  } while (--rows);
}

/** Multiplies rows by a matrix with a column for each channel. It spoils up to two more columns. */
export function transform(how: Product, from: usize, rows: i32, matrix: usize, to: usize): void {
  if (channels > 4) transformRows(true, how, from, rows, matrix, to);
  else transformRows(false, how, from, rows, matrix, to);
}
