import { Activation } from './layout';
import { add, HALF, mad, mul, ROW, splat, sub } from './simd';

/** Constants lie in memory, since V8 builds a vector from a literal anew on every pass of a loop. */
const POWER = memory.data<f32>([0.05517167, 0.24261112, 0.69326099, 0.99992807]);
const NUMBERS = memory.data<f32>([1, -1.442695, 12583039, 100, -100]);

/** e⁻ˣ, to a relative 10⁻⁴. */
// @inline
function decay(x: v128): v128 {
  const rounder = v128.load32_splat(NUMBERS, 8);
  const wide = mul(x, v128.load32_splat(NUMBERS, 4));
  const power = f32x4.pmax(
    f32x4.pmin(wide, v128.load32_splat(NUMBERS, 12)),
    v128.load32_splat(NUMBERS, 16),
  );
  const rounded = add(power, rounder);
  const r = sub(power, sub(rounded, rounder));
  let sum = mad(v128.load32_splat(POWER, 4), r, v128.load32_splat(POWER));
  sum = mad(v128.load32_splat(POWER, 8), r, sum);
  return mul(mad(v128.load32_splat(POWER, 12), r, sum), i32x4.shl(rounded, 23));
}

/** `top` times the logistic function of x. */
// @inline
function gated(top: v128, x: v128): v128 {
  return f32x4.div(top, add(v128.load32_splat(NUMBERS), decay(x)));
}

// @inline
function lessUsual(kind: Activation, x: v128): v128 {
  if (kind == Activation.tanh) return sub(gated(splat(2), add(x, x)), splat(1));
  if (kind == Activation.elu) {
    return v128.bitselect(x, sub(decay(f32x4.neg(x)), splat(1)), f32x4.gt(x, splat(0)));
  }
  if (kind == Activation.ramp) {
    const held = f32x4.pmin(f32x4.pmax(x, splat(0)), splat(1));
    return mul(held, sub(add(x, x), held));
  }
  assert(kind == Activation.gelu);
  return gated(x, mul(x, mad(splat(1.5976), mul(x, x), splat(0.070566))));
}

export function activate(kind: Activation, from: usize, end: usize): void {
  const zero = splat(0);
  if (kind == Activation.relu) {
    for (let at = from; at < end; at += HALF) v128.store(at, f32x4.pmax(v128.load(at), zero));
  } else if (kind == Activation.silu) {
    // The two halves of a row share their loads of the constants.
    for (let at = from; at < end; at += ROW) {
      const low = gated(v128.load(at), v128.load(at));
      const high = gated(v128.load(at, HALF), v128.load(at, HALF));
      v128.store(at, low);
      v128.store(at, high, HALF);
    }
  } else {
    for (let at = from; at < end; at += HALF) v128.store(at, lessUsual(kind, v128.load(at)));
  }
}
