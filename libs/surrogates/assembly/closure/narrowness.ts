// Where a ray lies relative to the cell's densest part. With S = ⟨G² n n⟩/⟨G²⟩ for the energy,
// n·S⁻¹·n is 3 in an isotropic cell, 2 in the plane of a pancake, and large past its flanks.
import { end, first, isWhole, momentAtRest, next } from './buffers';
import { LEAST_SPREAD } from './constants';
import { DIPOLE_X, DIPOLE_Y, DIPOLE_Z, ENERGY, POLAR, TERM, WEIGHT } from './layout';
import { get, mad, mul, put, splat, sub, total } from './simd';
import { Tensor } from './tensor';

/** n·S⁻¹·n/3 = ring + zz z² + xx (X² − Y²) + xy X Y + (xz X + yz Y) Z, with (X, Y, Z) = √3 n. */
let ring: v128, zz: v128, xx: v128, xy: v128, xz: v128, yz: v128;
const spread = new Tensor();

export function measureSpread(): void {
  let z2 = splat(0);
  for (let rays = first; rays < end; rays = next(rays)) {
    const energy = momentAtRest(rays, ENERGY);
    const weight = mul(mul(energy, energy), get(rays, WEIGHT));
    put(rays, TERM, weight);
    z2 = mad(z2, weight, get(rays, POLAR));
  }
  spread.sumOverRays(DIPOLE_X, DIPOLE_Z);
  // A ring has no x or y, so S_xx + S_yy comes from the trace.
  const along = total(z2) / spread.tt;
  const mean = (1 - along) / 2 + LEAST_SPREAD;
  const unit = 1 / (3 * spread.tt);
  const cos2 = (unit * (spread.xx - spread.yy)) / 2;
  const sxx = mean + cos2;
  const syy = mean - cos2;
  const szz = along + LEAST_SPREAD;
  const sxy = unit * spread.xy;
  const sxz = unit * spread.xz;
  const syz = unit * spread.yz;
  // The cofactors.
  const cxx = syy * szz - syz * syz;
  const cyy = sxx * szz - sxz * sxz;
  const cxy = sxz * syz - sxy * szz;
  const cxz = sxy * syz - sxz * syy;
  const scale = 1 / (9 * (sxx * cxx + sxy * cxy + sxz * cxz));
  ring = splat(1.5 * scale * (cxx + cyy));
  zz = splat(3 * scale * (sxx * syy - sxy * sxy - (cxx + cyy) / 2));
  xx = splat((scale * (cxx - cyy)) / 2);
  xy = splat(2 * scale * cxy);
  xz = splat(2 * scale * cxz);
  yz = splat(2 * scale * (sxy * sxz - syz * sxx));
}

/** √(n·S⁻¹·n / 3) for four rays. */
// @inline
export function remoteness(rays: usize): v128 {
  const x = get(rays, DIPOLE_X);
  const y = get(rays, DIPOLE_Y);
  let sum = mad(mad(ring, zz, get(rays, POLAR)), xx, sub(mul(x, x), mul(y, y)));
  sum = mad(sum, xy, mul(x, y));
  if (isWhole) sum = mad(sum, mad(mul(xz, x), yz, y), get(rays, DIPOLE_Z));
  return f32x4.sqrt(f32x4.abs(sum));
}
