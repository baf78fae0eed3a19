// Arithmetic on four rays at once. `rays` is the address of one half of a block, and that of a
// block is also that of its first half. Loops over rays are written as do-while, since V8 takes
// constants out of a loop only if its body is sure to run.
import { LANES } from './layout';

export const ROW: usize = 4 * LANES;
export const HALF: usize = ROW / 2;

// @inline
export function rowAt(rays: usize, row: i32): usize {
  return rays + ROW * row;
}

// @inline
export function get(rays: usize, row: i32): v128 {
  return v128.load(rowAt(rays, row));
}

// @inline
export function put(rays: usize, row: i32, value: v128): void {
  v128.store(rowAt(rays, row), value);
}

// @inline
export function splat(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

// @inline
export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

// @inline
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

/** sum + a b, in one instruction where the module is built with relaxed SIMD. */
// @inline
export function mad(sum: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, sum) : add(sum, mul(a, b));
}

/** `value`, but no less than `least`. A value that is no number gives `least`. */
// @inline
export function atLeast(value: v128, least: v128): v128 {
  return f32x4.pmax(least, value);
}

// @inline
export function atMost(value: v128, most: v128): v128 {
  return f32x4.pmin(most, value);
}

// @inline
export function total(lanes: v128): f64 {
  const pairs = add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 2, 3));
  return <f64>f32x4.extract_lane(pairs, 0) + <f64>f32x4.extract_lane(pairs, 1);
}
