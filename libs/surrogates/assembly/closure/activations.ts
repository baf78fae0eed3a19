import { blockBytes } from './buffers';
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

// @inline
function activated(kind: Activation, other: Activation, x: v128, factor: v128): v128 {
  if (kind == Activation.relu) return mul(atLeast(x, splat(0)), factor);
  if (kind == Activation.ramp) return mul(ramp(x), factor);
  return kind == Activation.silu ? gated(mul(x, factor), x) : mul(lessUsual(other, x), factor);
}

/** `kind` is a constant, and `other` is what applies if that is none of the usual ones. */
// @inline
function activateAs(
  kind: Activation,
  other: Activation,
  at: usize,
  bytes: usize,
  end: usize,
  isScaled: bool,
): void {
  do {
    const low = isScaled ? v128.load(at - ROW) : splat(1);
    const high = isScaled ? v128.load(at - HALF) : splat(1);
    let row = at;
    do {
      v128.store(row, activated(kind, other, v128.load(row), low));
      v128.store(row, activated(kind, other, v128.load(row, HALF), high), HALF);
    } while ((row += ROW) < at + bytes);
  } while ((at += blockBytes) < end);
}

/**
 * Activates so many bytes at `at`, and in each further block that begins before `end`. If
 * `isScaled`, they are then multiplied by the row before them.
 */
export function activate(
  kind: Activation,
  at: usize,
  bytes: usize,
  end: usize,
  isScaled: bool,
): void {
  if (kind == Activation.relu) activateAs(Activation.relu, kind, at, bytes, end, isScaled);
  else if (kind == Activation.ramp) activateAs(Activation.ramp, kind, at, bytes, end, isScaled);
  else if (kind == Activation.silu) activateAs(Activation.silu, kind, at, bytes, end, isScaled);
  else activateAs(Activation.none, kind, at, bytes, end, isScaled);
}
