// ξ = ln(1/f ± 1) and the way back, in SIMD. Both work in base 2, where range reduction is exact:
// "bits" below means ξ/ln 2.

/** Adding 1.5 × 2^mantissa rounds to an integer, and leaves that integer in the low bits. */
const ROUND_SINGLE: f32 = 12582912 + 127;
const ROUND_DOUBLE: f64 = 6755399441055744 + 1023;

/** The bits in ξ = 1, and its powers. */
const BIT: f64 = Math.LOG2E;
const BIT2: f64 = BIT * BIT;
const BIT3: f64 = BIT2 * BIT;

// @inline
function hornerSingle(sum: v128, x: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, x), f32x4.splat(coefficient));
}

// @inline
function hornerDouble(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient));
}

/** 2^x + `term` in four lanes, to a relative 6e-7, for |x| < 126 and a term of −1, 0 or 1. */
// @inline
export function exp2PlusSingle(x: v128, term: v128): v128 {
  const rounded = f32x4.add(x, f32x4.splat(ROUND_SINGLE));
  const r = f32x4.sub(x, f32x4.sub(rounded, f32x4.splat(ROUND_SINGLE)));
  const power = i32x4.shl(rounded, 23);
  let sum = hornerSingle(f32x4.splat(1.3381303e-3), r, 9.6663685e-3);
  sum = hornerSingle(sum, r, 5.550381e-2);
  sum = hornerSingle(sum, r, 2.4022349e-1);
  sum = hornerSingle(sum, r, 6.9314718e-1);
  return f32x4.add(f32x4.mul(sum, f32x4.mul(r, power)), f32x4.add(power, term));
}

// @inline
export function exp2m1Single(x: v128): v128 {
  return exp2PlusSingle(x, f32x4.splat(-1));
}

/** f = 1/(2^bits − sign) in two lanes, to a relative 1e-15, for |bits| < 1000 and a sign of ±1. */
// @inline
export function occupancyDouble(bits: v128, sign: v128): v128 {
  const rounded = f64x2.add(bits, f64x2.splat(ROUND_DOUBLE));
  const power = i64x2.shl(rounded, 52);
  const r = f64x2.sub(bits, f64x2.sub(rounded, f64x2.splat(ROUND_DOUBLE)));
  const r2 = f64x2.mul(r, r);
  // The (5, 5) Padé form 2^r = (even + odd)/(even − odd) shares its division with 1/(e^ξ ∓ 1).
  const even = hornerDouble(
    hornerDouble(f64x2.splat(30 * BIT), r2, 3360 * BIT3),
    r2,
    30240 * BIT3 * BIT2,
  );
  const odd = f64x2.mul(
    r,
    hornerDouble(f64x2.add(r2, f64x2.splat(420 * BIT2)), r2, 15120 * BIT2 * BIT2),
  );
  return f64x2.div(
    f64x2.sub(even, odd),
    f64x2.add(f64x2.mul(even, f64x2.sub(power, sign)), f64x2.mul(odd, f64x2.add(power, sign))),
  );
}

/** log₂(`term` + u) in two lanes, to rounding, for u > 0 and a term of 0 or 1. */
// @inline
function log2Plus(u: v128, term: v128): v128 {
  const exponent = i64x2.shr_u(f64x2.mul(f64x2.add(u, term), f64x2.splat(Math.SQRT2)), 52);
  const power = i64x2.shl(exponent, 52);
  // ln((term + u)/power) = 2 artanh s, with |s| < 0.172, and no digits lost when u is small.
  const s = f64x2.div(f64x2.add(f64x2.sub(term, power), u), f64x2.add(f64x2.add(term, power), u));
  const s2 = f64x2.mul(s, s);
  let sum = hornerDouble(f64x2.splat(1.0 / 19), s2, 1.0 / 17);
  sum = hornerDouble(hornerDouble(sum, s2, 1.0 / 15), s2, 1.0 / 13);
  sum = hornerDouble(hornerDouble(sum, s2, 1.0 / 11), s2, 1.0 / 9);
  sum = hornerDouble(hornerDouble(sum, s2, 1.0 / 7), s2, 1.0 / 5);
  sum = hornerDouble(hornerDouble(sum, s2, 1.0 / 3), s2, 1);
  const whole = f64x2.sub(
    v128.or(exponent, f64x2.splat(4503599627370496)),
    f64x2.splat(4503599627370496 + 1023),
  );
  return f64x2.add(whole, f64x2.mul(f64x2.mul(s, sum), f64x2.splat(2 * Math.LOG2E)));
}

/** A boson's log₂(1/f + 1) in two lanes, for f > 0. */
// @inline
export function entropicBits(f: v128): v128 {
  const one = f64x2.splat(1);
  return log2Plus(f64x2.div(one, f), one);
}

/** A fermion's log₂(1/f − 1) in two lanes, for f > 0 and `vacancy` = 1 − f > 0. */
// @inline
export function fermionBits(f: v128, vacancy: v128): v128 {
  return log2Plus(f64x2.div(vacancy, f), f64x2.splat(0));
}
