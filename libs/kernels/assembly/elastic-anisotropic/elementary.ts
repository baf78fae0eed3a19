// Elementary functions on four f32 lanes. Constants lie in memory, since V8 takes three
// instructions to build a vector from a literal, on every pass of a loop.
import { multiplyAdd } from '../lanes';

export const ONE = memory.data<f32>([1]);

/** Adding this leaves the nearest integer, plus the bias of an f32 exponent, in the low bits. */
const ROUNDER = memory.data<f32>([12583039]);

/** The polynomial for (2ʳ − 1)/r on |r| ≤ ½, from its highest power. */
const POWER = memory.data<f32>([0.0013381302, 0.0096663684, 0.05550381, 0.24022349, 0.69314718]);

/** 2ⁿ for the integer n nearest to x, where |x| < 126. */
export function wholePower(x: v128): v128 {
  return i32x4.shl(f32x4.add(x, v128.load32_splat(ROUNDER)), 23);
}

/** 2^(x − n) − 1, to a relative 5e-7, so that 2ˣ − 1 keeps its precision at small x. */
export function powerExcess(x: v128): v128 {
  const rounder = v128.load32_splat(ROUNDER);
  const r = f32x4.sub(x, f32x4.sub(f32x4.add(x, rounder), rounder));
  let sum = multiplyAdd(r, v128.load32_splat(POWER), v128.load32_splat(POWER, 4));
  sum = multiplyAdd(r, sum, v128.load32_splat(POWER, 8));
  sum = multiplyAdd(r, sum, v128.load32_splat(POWER, 12));
  sum = multiplyAdd(r, sum, v128.load32_splat(POWER, 16));
  return f32x4.mul(r, sum);
}

/** 2ˣ − 1. */
export function exp2MinusOne(x: v128): v128 {
  const whole = inline.always(wholePower(x));
  const excess = inline.always(powerExcess(x));
  return multiplyAdd(whole, excess, f32x4.sub(whole, v128.load32_splat(ONE)));
}

/** 2ˣ. */
export function exp2(x: v128): v128 {
  const whole = inline.always(wholePower(x));
  return multiplyAdd(whole, powerExcess(x), whole);
}

/** The polynomial in t² for arctan(t)/2πt on |t| ≤ 1, from its highest power. */
const ARCTANGENT = memory.data<f32>([
  0.0010885505, -0.0053662088, 0.012700727, -0.021083225, 0.03153349, -0.053027703, 0.15915441,
]);

/** The angle of (x, y) in turns, from −½ to ½, to within 1e-7. */
export function turnsOf(x: v128, y: v128): v128 {
  const sizeX = f32x4.abs(x);
  const sizeY = f32x4.abs(y);
  const larger = f32x4.pmax(f32x4.pmax(sizeX, sizeY), f32x4.splat(1e-30));
  const t = f32x4.div(f32x4.pmin(sizeX, sizeY), larger);
  const t2 = f32x4.mul(t, t);
  let sum = multiplyAdd(t2, v128.load32_splat(ARCTANGENT), v128.load32_splat(ARCTANGENT, 4));
  sum = multiplyAdd(t2, sum, v128.load32_splat(ARCTANGENT, 8));
  sum = multiplyAdd(t2, sum, v128.load32_splat(ARCTANGENT, 12));
  sum = multiplyAdd(t2, sum, v128.load32_splat(ARCTANGENT, 16));
  sum = multiplyAdd(t2, sum, v128.load32_splat(ARCTANGENT, 20));
  sum = multiplyAdd(t2, sum, v128.load32_splat(ARCTANGENT, 24));
  let turns = f32x4.mul(t, sum);
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.25), turns), turns, f32x4.gt(sizeY, sizeX));
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.5), turns), turns, i32x4.shr_s(x, 31));
  return v128.xor(turns, v128.xor(y, sizeY));
}
