import { Activation } from './layout';
import { add, atLeast, atMost, div, HALF, mad, mul, ROW, splat, sub } from './simd';

/** e⁻ˣ, to a relative 10⁻⁴. */
// @inline
function decay(x: v128): v128 {
  // Adding this leaves the whole part of the power of 2 in the lowest bits, with the exponent's bias.
  const rounder = splat(12583039);
  const power = f32x4.pmax(f32x4.pmin(mul(x, splat(-1.442695)), splat(100)), splat(-100));
  const rounded = add(power, rounder);
  const r = sub(power, sub(rounded, rounder));
  const sum = mad(splat(0.69326099), r, mad(splat(0.24261112), r, splat(0.05517167)));
  return mul(mad(splat(0.99992807), r, sum), i32x4.shl(rounded, 23));
}

/** `top` times the logistic function of x. */
// @inline
function gated(top: v128, x: v128): v128 {
  return div(top, add(splat(1), decay(x)));
}

function lessUsual(kind: Activation, x: v128): v128 {
  if (kind == Activation.tanh) return sub(gated(splat(2), add(x, x)), splat(1));
  if (kind == Activation.elu) {
    return v128.bitselect(x, sub(decay(f32x4.neg(x)), splat(1)), f32x4.gt(x, splat(0)));
  }
  if (kind == Activation.gelu) {
    return gated(x, mul(x, mad(splat(1.5976), mul(x, x), splat(0.070566))));
  }
  return x;
}

// @inline
function ramp(x: v128): v128 {
  const held = atMost(atLeast(x, splat(0)), splat(1));
  return mul(held, sub(add(x, x), held));
}

/** Activates the rows from `at` up to `end`, and multiplies their halves by `low` and `high`. */
export function activate(kind: Activation, at: usize, end: usize, low: v128, high: v128): void {
  if (kind == Activation.relu) {
    do {
      v128.store(at, mul(atLeast(v128.load(at), splat(0)), low));
      v128.store(at, mul(atLeast(v128.load(at, HALF), splat(0)), high), HALF);
    } while ((at += ROW) < end);
  } else if (kind == Activation.ramp) {
    do {
      v128.store(at, mul(ramp(v128.load(at)), low));
      v128.store(at, mul(ramp(v128.load(at, HALF)), high), HALF);
    } while ((at += ROW) < end);
  } else if (kind == Activation.silu) {
    do {
      v128.store(at, gated(mul(v128.load(at), low), v128.load(at)));
      v128.store(at, gated(mul(v128.load(at, HALF), high), v128.load(at, HALF)), HALF);
    } while ((at += ROW) < end);
  } else {
    do {
      v128.store(at, mul(lessUsual(kind, v128.load(at)), low));
      v128.store(at, mul(lessUsual(kind, v128.load(at, HALF)), high), HALF);
    } while ((at += ROW) < end);
  }
}
