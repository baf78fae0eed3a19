// Arithmetic on four rays at once. `rays` is the address of one half of a block, and that of a
// block is also that of its first half.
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

/** sum + a b. */
// @inline
export function mad(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function total(lanes: v128): f64 {
  return (
    <f64>f32x4.extract_lane(lanes, 0) +
    <f64>f32x4.extract_lane(lanes, 1) +
    <f64>f32x4.extract_lane(lanes, 2) +
    <f64>f32x4.extract_lane(lanes, 3)
  );
}
