// Elementary functions on four f32 lanes.

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function lerp(from: v128, to: v128, fraction: v128): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), fraction));
}

/** Adding this leaves the nearest integer, plus the bias of an f32 exponent, in the low bits. */
const ROUNDER: f32 = 12582912 + 127;

/** 2ⁿ for the integer n nearest to x, where |x| < 126. */
export function wholePower(x: v128): v128 {
  return i32x4.shl(f32x4.add(x, f32x4.splat(ROUNDER)), 23);
}

/** 2^(x − n) − 1, to a relative 5e-7, so that 2ˣ − 1 keeps its precision at small x. */
export function powerExcess(x: v128): v128 {
  const rounder = f32x4.splat(ROUNDER);
  const r = f32x4.sub(x, f32x4.sub(f32x4.add(x, rounder), rounder));
  let sum = inline.always(multiplyAdd(r, f32x4.splat(0.0013381302), f32x4.splat(0.0096663684)));
  sum = inline.always(multiplyAdd(r, sum, f32x4.splat(0.05550381)));
  sum = inline.always(multiplyAdd(r, sum, f32x4.splat(0.24022349)));
  sum = inline.always(multiplyAdd(r, sum, f32x4.splat(0.69314718)));
  return f32x4.mul(r, sum);
}

/** 2ˣ − 1. */
export function exp2MinusOne(x: v128): v128 {
  const whole = inline.always(wholePower(x));
  const excess = inline.always(powerExcess(x));
  return inline.always(multiplyAdd(whole, excess, f32x4.sub(whole, f32x4.splat(1))));
}

/** 2ˣ. */
export function exp2(x: v128): v128 {
  const whole = inline.always(wholePower(x));
  return inline.always(multiplyAdd(whole, powerExcess(x), whole));
}

/** The angle of (x, y) in turns, from −½ to ½. */
export function turnsOf(x: v128, y: v128): v128 {
  const sizeX = f32x4.abs(x);
  const sizeY = f32x4.abs(y);
  const larger = f32x4.pmax(f32x4.pmax(sizeX, sizeY), f32x4.splat(1e-30));
  const t = f32x4.div(f32x4.pmin(sizeX, sizeY), larger);
  const t2 = f32x4.mul(t, t);
  let sum = inline.always(multiplyAdd(t2, f32x4.splat(0.0010885505), f32x4.splat(-0.0053662088)));
  sum = inline.always(multiplyAdd(t2, sum, f32x4.splat(0.012700727)));
  sum = inline.always(multiplyAdd(t2, sum, f32x4.splat(-0.021083225)));
  sum = inline.always(multiplyAdd(t2, sum, f32x4.splat(0.03153349)));
  sum = inline.always(multiplyAdd(t2, sum, f32x4.splat(-0.053027703)));
  sum = inline.always(multiplyAdd(t2, sum, f32x4.splat(0.15915441)));
  let turns = f32x4.mul(t, sum);
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.25), turns), turns, f32x4.gt(sizeY, sizeX));
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.5), turns), turns, i32x4.shr_s(x, 31));
  return v128.xor(turns, v128.xor(y, sizeY));
}
