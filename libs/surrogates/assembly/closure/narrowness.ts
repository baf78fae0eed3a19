// Where a ray lies relative to the cell's densest part. With S = ⟨G² n n⟩/⟨G²⟩ for the energy,
// n·S⁻¹·n is 3 in an isotropic cell, 2 in the plane of a pancake, and large past its flanks.
import { end, first, momentAtRest, next } from './buffers';
import { LEAST_SPREAD } from './constants';
import { ENERGY, HARMONIC, POLAR, TERM, WEIGHT } from './layout';
import { get, mad, mul, put, splat, sub, total } from './simd';
import { Tensor } from './tensor';

/** n·S⁻¹·n/3 = ring + zz z² + xx (X² − Y²) + xy X Y, with the harmonics X = √3 x and Y = √3 y. */
let ring: v128, zz: v128, xx: v128, xy: v128;
const spread = new Tensor();

export function measureSpread(): void {
  let z2 = splat(0);
  for (let rays = first; rays < end; rays = next(rays)) {
    const energy = momentAtRest(rays, ENERGY);
    const weight = mul(mul(energy, energy), get(rays, WEIGHT));
    put(rays, TERM, weight);
    z2 = mad(z2, weight, get(rays, POLAR));
  }
  spread.sumOverRays(HARMONIC);
  const along = total(z2) / spread.tt;
  const mean = (1 - along) / 2 + LEAST_SPREAD;
  const cos2 = (spread.xx - spread.yy) / (6 * spread.tt);
  const sin2 = spread.xy / (3 * spread.tt);
  const determinant = mean * mean - cos2 * cos2 - sin2 * sin2;
  ring = splat(mean / determinant / 3);
  zz = splat((1 / (along + LEAST_SPREAD) - mean / determinant) / 3);
  xx = splat(-cos2 / (9 * determinant));
  xy = splat((-2 * sin2) / (9 * determinant));
}

/** √(n·S⁻¹·n / 3) for four rays. */
// @inline
export function remoteness(rays: usize): v128 {
  const x = get(rays, HARMONIC);
  const y = get(rays, HARMONIC + 1);
  const sum = mad(mad(ring, zz, get(rays, POLAR)), xx, sub(mul(x, x), mul(y, y)));
  return f32x4.sqrt(f32x4.abs(mad(sum, xy, mul(x, y))));
}
