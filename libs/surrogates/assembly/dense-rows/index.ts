// A dense network's row, from a stored state. JavaScript takes over twice as long over this loop.

/**
 * From node `start` to `end`, writes `cube` × (f − `thermal`) to `inputs` and `cube` × rate to
 * `targets`. Only f is in double precision. It works on pairs, so it may write one node further.
 */
export function encodeShell(
  f: usize,
  rate: usize,
  inputs: usize,
  targets: usize,
  start: usize,
  end: usize,
  cube: f64,
  thermal: f64,
): void {
  const cubes = f64x2.splat(cube);
  const thermals = f64x2.splat(thermal);
  for (let k = start; k < end; k += 2) {
    const x = f64x2.mul(cubes, f64x2.sub(v128.load(f + 8 * k), thermals));
    const y = f64x2.mul(cubes, f64x2.promote_low_f32x4(v128.load64_zero(rate + 4 * k)));
    v128.store64_lane(inputs + 4 * k, f32x4.demote_f64x2_zero(x), 0);
    v128.store64_lane(targets + 4 * k, f32x4.demote_f64x2_zero(y), 0);
  }
}
