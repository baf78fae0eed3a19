// One step of AdamW (Loshchilov and Hutter) in a single pass over memory.

// Subnormal numbers are many times slower on some processors, and the moments and weights of a
// dead unit decay into them. WebAssembly has no flush-to-zero mode, so small values are cut here.
const TINY_WEIGHT: f32 = 1e-20;
const TINY_MOMENT: f32 = 1e-30;

function flush(x: v128, tiny: f32): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), f32x4.splat(tiny)));
}

function blend(mean: v128, sample: v128, beta: f32): v128 {
  const kept = f32x4.mul(mean, f32x4.splat(beta));
  return flush(f32x4.add(kept, f32x4.mul(sample, f32x4.splat(1 - beta))), TINY_MOMENT);
}

function storeFirst(address: usize, x: v128, keep: v128): void {
  v128.store(address, v128.bitselect(x, v128.load(address), keep));
}

/**
 * Updates `count` weights and their two moments, given by their addresses. `rate` and `epsilon`
 * include the bias corrections. With `holdZeros`, a weight that is zero stays zero.
 * Each array must be followed by three more floats, which are read and left as they are.
 */
export function adam(
  weights: usize,
  first: usize,
  second: usize,
  gradient: usize,
  count: i32,
  rate: f32,
  beta1: f32,
  beta2: f32,
  epsilon: f32,
  shrink: f32,
  holdZeros: bool,
): void {
  const hold = i32x4.splat(holdZeros ? -1 : 0);
  for (let index = 0; index < count; index += 4) {
    const offset = (<usize>index) << 2;
    const inside = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - index));
    const w = v128.load(weights + offset);
    const g = v128.load(gradient + offset);
    const m = blend(v128.load(first + offset), g, beta1);
    const v = blend(v128.load(second + offset), f32x4.mul(g, g), beta2);

    const step = f32x4.div(m, f32x4.add(f32x4.sqrt(v), f32x4.splat(epsilon)));
    const moved = f32x4.sub(f32x4.mul(w, f32x4.splat(shrink)), f32x4.mul(step, f32x4.splat(rate)));
    const pruned = v128.and(hold, f32x4.eq(w, f32x4.splat(0)));

    storeFirst(weights + offset, flush(moved, TINY_WEIGHT), v128.andnot(inside, pruned));
    storeFirst(first + offset, m, inside);
    storeFirst(second + offset, v, inside);
  }
}
