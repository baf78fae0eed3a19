// The buffer holds a chunk of cells from every field, as rows that lie `stride` bytes apart.
import { addProduct, transpose } from '../lanes';

/** Copies `count` cells, four at a time, from the rows to `cells`, each as its values in a row. */
export function gatherCells(rows: i32, stride: i32, fields: i32, count: i32, cells: i32): void {
  for (let field = 0; field < fields; field += 4) {
    for (let at = 0; at < 4 * count; at += 16) {
      transpose(rows + field * stride + at, stride, cells + at * fields + 4 * field, 4 * fields);
    }
  }
}

export function scatterCells(rows: i32, stride: i32, fields: i32, count: i32, cells: i32): void {
  for (let field = 0; field < fields; field += 4) {
    for (let at = 0; at < 4 * count; at += 16) {
      transpose(cells + at * fields + 4 * field, 4 * fields, rows + field * stride + at, stride);
    }
  }
}

/** Adds Σ weight × value over the rows to each of `count` cells, four at a time. */
export function addEnergies(
  rows: i32,
  stride: i32,
  fields: i32,
  weights: i32,
  count: i32,
  to: i32,
): void {
  for (let at = 0; at < 4 * count; at += 16) {
    let even = v128.load(to + at);
    let odd = f32x4.splat(0);
    for (let field = 0; field < fields; field += 2) {
      const row = rows + field * stride + at;
      even = addProduct(even, v128.load(row), v128.load32_splat(weights + 4 * field));
      odd = addProduct(odd, v128.load(row + stride), v128.load32_splat(weights + 4 * field, 4));
    }
    v128.store(to + at, f32x4.add(even, odd));
  }
}

// @inline
function accumulate(address: i32, a: v128, b: f64): void {
  v128.store(address, f64x2.add(v128.load(address), f64x2.mul(a, f64x2.splat(b))));
}

/** Adds a row with the direction (x, y, z) to the tensor's rows of doubles. The last three are `odd`. */
export function addToTensor(
  row: i32,
  cells: i32,
  tensor: i32,
  odd: bool,
  share: f64,
  x: f64,
  y: f64,
  z: f64,
): void {
  const stride = 8 * cells;
  for (let cell = 0; cell < cells; cell += 2) {
    const values = v128.load64_zero(row + 4 * cell);
    if (!v128.any_true(values)) continue;
    const energy = f64x2.mul(f64x2.promote_low_f32x4(values), f64x2.splat(share));
    const to = tensor + 8 * cell;
    accumulate(to, energy, 1);
    accumulate(to + stride, energy, x);
    accumulate(to + 2 * stride, energy, y);
    accumulate(to + 3 * stride, energy, x * x);
    accumulate(to + 4 * stride, energy, x * y);
    accumulate(to + 5 * stride, energy, y * y);
    accumulate(to + 6 * stride, energy, z * z);
    if (!odd) continue;
    accumulate(to + 7 * stride, energy, z);
    accumulate(to + 8 * stride, energy, x * z);
    accumulate(to + 9 * stride, energy, y * z);
  }
}
