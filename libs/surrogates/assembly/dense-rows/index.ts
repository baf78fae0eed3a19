// Rows for a dense network, from stored states. JavaScript takes several times as long over these loops.
// Both work on pairs, so they may touch one value past the `count` that is asked for.

/** Writes factor × (double − offset), as floats. */
export function fromDoubles(
  doubles: usize,
  count: usize,
  factor: f64,
  offset: f64,
  floats: usize,
): void {
  const factors = f64x2.splat(factor);
  const offsets = f64x2.splat(offset);
  for (let k: usize = 0; k < count; k += 2) {
    const scaled = f64x2.mul(factors, f64x2.sub(v128.load(doubles + 8 * k), offsets));
    v128.store64_lane(floats + 4 * k, f32x4.demote_f64x2_zero(scaled), 0);
  }
}

/** Writes factor × given, in double precision before it is rounded. */
export function fromFloats(given: usize, count: usize, factor: f64, floats: usize): void {
  const factors = f64x2.splat(factor);
  for (let k: usize = 0; k < count; k += 2) {
    const scaled = f64x2.mul(factors, f64x2.promote_low_f32x4(v128.load64_zero(given + 4 * k)));
    v128.store64_lane(floats + 4 * k, f32x4.demote_f64x2_zero(scaled), 0);
  }
}
