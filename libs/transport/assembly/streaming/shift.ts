// The shift of src/streaming/stencil.ts, on four rows or columns of a field at once. They are
// first copied into a line of vectors, which has room for three ghost cells at either end.
import { addProduct, sumOfLanes, transpose } from '../lanes';

/** The host writes this at the start of memory. */
@unmanaged
class Shift {
  farBehind: f32;
  behind: f32;
  centre: f32;
  ahead: f32;
  farAhead: f32;
  least: f32;
  most: f32;
  floor: f32;
  whole: i32;
  direction: i32;
  periodic: i32;
  line: i32;
  result: i32;
}

// @inline
function shift(): Shift {
  return changetype<Shift>(0);
}

/** Nothing comes in through an open edge, and what leaves sees no step there. */
function setGhosts(first: i32, step: i32, length: i32): void {
  const last = first + (length - 1) * step;
  const periodic = shift().periodic;
  for (let ghost = 1; ghost <= 3; ghost++) {
    const behind = periodic ? v128.load(last - (ghost - 1) * step) : f32x4.splat(0);
    v128.store(first - ghost * step, behind);
    v128.store(last + ghost * step, v128.load(periodic ? first + (ghost - 1) * step : last));
  }
}

/** Shifts the line into `length` vectors `stride` bytes apart, and returns what left through the edge. */
function shiftLine(length: i32, target: i32, stride: i32): f64 {
  const at = shift();
  const step = 16 * at.direction;
  const first = at.line + (step > 0 ? 0 : 16 * (length - 1));
  setGhosts(first, step, length);
  if (step < 0) target += (length - 1) * stride;
  stride *= at.direction;

  const zero = f32x4.splat(0);
  const floor = f32x4.splat(at.floor);
  const staying = length - at.whole;
  let inflow = zero;
  let lost = zero;
  // The cell before the first only supplies the first inflow.
  for (let i = -1, cell = first - step; i < length; i++, cell += step) {
    const value = v128.load(cell);
    let moved = inflow;
    if (v128.any_true(value)) {
      let flux = f32x4.mul(value, v128.load32_splat(0, 8));
      flux = addProduct(flux, v128.load(cell - 2 * step), v128.load32_splat(0, 0));
      flux = addProduct(flux, v128.load(cell - step), v128.load32_splat(0, 4));
      flux = addProduct(flux, v128.load(cell + step), v128.load32_splat(0, 12));
      flux = addProduct(flux, v128.load(cell + 2 * step), v128.load32_splat(0, 16));
      flux = f32x4.pmax(flux, f32x4.mul(value, v128.load32_splat(0, 20)));
      flux = f32x4.pmin(flux, f32x4.mul(value, v128.load32_splat(0, 24)));
      moved = f32x4.add(value, f32x4.sub(inflow, flux));
      inflow = flux;
    } else inflow = zero;
    if (i < 0) continue;
    moved = v128.and(moved, f32x4.gt(moved, floor));
    if (i < staying) v128.store(target + (i + length - staying) * stride, moved);
    else {
      v128.store(target + (i - staying) * stride, at.periodic ? moved : zero);
      lost = f32x4.add(lost, moved);
    }
  }
  return at.periodic ? 0 : sumOfLanes(f32x4.add(lost, inflow));
}

/** Shifts a field along an axis whose cells lie `stride` bytes apart, and returns what left it. */
export function shiftColumns(field: i32, bytes: i32, length: i32, stride: i32): f64 {
  const line = shift().line;
  let lost: f64 = 0;
  for (let layer = field; layer < field + bytes; layer += length * stride) {
    for (let column = layer; column < layer + stride; column += 16) {
      let any = f32x4.splat(0);
      for (let i = 0; i < length; i++) {
        const value = v128.load(column + i * stride);
        any = v128.or(any, value);
        v128.store(line + 16 * i, value);
      }
      if (v128.any_true(any)) lost += shiftLine(length, column, stride);
    }
  }
  return lost;
}

// @inline
function isEmpty(from: i32, bytes: i32): bool {
  for (let at = from; at < from + bytes; at += 16) if (v128.any_true(v128.load(at))) return false;
  return true;
}

/** The same along rows that lie `pitch` bytes apart. Three rows of zeros must follow the field. */
export function shiftRows(field: i32, bytes: i32, width: i32, pitch: i32): f64 {
  const line = shift().line;
  const result = shift().result;
  for (let x = width; x < width + 3; x++) v128.store(result + 16 * x, f32x4.splat(0));
  let lost: f64 = 0;
  for (let row = field; row < field + bytes; row += 4 * pitch) {
    if (isEmpty(row, 4 * pitch)) continue;
    for (let x = 0; x < width; x += 4) transpose(row + 4 * x, pitch, line + 16 * x, 16);
    lost += shiftLine(width, result, 16);
    for (let x = 0; x < width; x += 4) transpose(result + 16 * x, 16, row + 4 * x, pitch);
  }
  return lost;
}

/** Multiplies the field by `factor`, and returns its sum. */
export function scaleAndSum(field: i32, bytes: i32, pitch: i32, factor: f32): f64 {
  const factors = f32x4.splat(factor);
  let total: f64 = 0;
  for (let row = field; row < field + bytes; row += pitch) {
    let sum = f32x4.splat(0);
    for (let at = row; at < row + pitch; at += 16) {
      const value = f32x4.mul(v128.load(at), factors);
      v128.store(at, value);
      sum = f32x4.add(sum, value);
    }
    total += sumOfLanes(sum);
  }
  return total;
}
