// How a cell's energy is spread over directions. With S = ⟨G² n n⟩/⟨G²⟩, n·S⁻¹·n is 3 in an
// isotropic cell, 2 in the plane of a pancake, and large past its flanks.
import { end, first, isWhole, next, seen } from './buffers';
import { LEAST_SPREAD } from './constants';
import { DIPOLE_X, DIPOLE_Y, DIPOLE_Z, MIXED, REST_Z, TERM, WEIGHT } from './layout';
import { get, mad, mul, put, splat, sub, total } from './simd';
import { Tensor } from './tensor';

/** By the whole plasma's G for the energy, or by its square. */
export enum Weighing {
  energy = -1,
  squaredEnergy = -2,
}

const sums = new Tensor();

export class Spread {
  private xx: f64;
  private yy: f64;
  private zz: f64;
  private xy: f64;
  private xz: f64;
  private yz: f64;

  /** `by` is the channel whose G weighs each ray, or a `Weighing`. */
  measure(by: i32): void {
    let z2 = splat(0);
    let rays = first;
    do {
      const energy = by < 0 ? get(rays, MIXED) : seen(rays, by);
      const weight = mul(
        by == Weighing.squaredEnergy ? mul(energy, energy) : energy,
        get(rays, WEIGHT),
      );
      put(rays, TERM, weight);
      z2 = mad(z2, mul(weight, get(rays, REST_Z)), get(rays, REST_Z));
    } while ((rays = next(rays)) < end);
    sums.sumOverRays(TERM, DIPOLE_X);
    // A ring has no x or y, so S_xx + S_yy comes from the trace.
    const unit = 1 / (3 * sums.tt);
    const along = 3 * unit * total(z2);
    const mean = (1 - along) / 2 + LEAST_SPREAD;
    const cos2 = (unit * (sums.xx - sums.yy)) / 2;
    this.xx = mean + cos2;
    this.yy = mean - cos2;
    this.zz = along + LEAST_SPREAD;
    this.xy = unit * sums.xy;
    this.xz = unit * sums.xz;
    this.yz = unit * sums.yz;
  }

  determinant(): f64 {
    return (
      this.xx * (this.yy * this.zz - this.yz * this.yz) +
      this.xy * (2 * this.xz * this.yz - this.xy * this.zz) -
      this.xz * this.xz * this.yy
    );
  }

  traceOfSquare(): f64 {
    const across = this.xy * this.xy + this.xz * this.xz + this.yz * this.yz;
    return this.xx * this.xx + this.yy * this.yy + this.zz * this.zz + 2 * across;
  }

  /** Fills a row with n·S⁻¹·n/3. */
  placeRemoteness(row: i32): void {
    const cxx = this.yy * this.zz - this.yz * this.yz;
    const cyy = this.xx * this.zz - this.xz * this.xz;
    const scale = 1 / (9 * this.determinant());
    // It is ring + zz z² + xx (X² − Y²) + xy X Y + (xz X + yz Y) Z, with (X, Y, Z) = √3 n.
    const ring = splat(1.5 * scale * (cxx + cyy));
    const zz = splat(3 * scale * (this.xx * this.yy - this.xy * this.xy - (cxx + cyy) / 2));
    const xx = splat((scale * (cxx - cyy)) / 2);
    const xy = splat(2 * scale * (this.xz * this.yz - this.xy * this.zz));
    const xz = splat(2 * scale * (this.xy * this.yz - this.xz * this.yy));
    const yz = splat(2 * scale * (this.xy * this.xz - this.yz * this.xx));
    let rays = first;
    do {
      const x = get(rays, DIPOLE_X);
      const y = get(rays, DIPOLE_Y);
      const z = get(rays, REST_Z);
      let sum = mad(mad(ring, zz, mul(z, z)), xx, sub(mul(x, x), mul(y, y)));
      sum = mad(sum, xy, mul(x, y));
      if (isWhole) sum = mad(sum, mad(mul(xz, x), yz, y), get(rays, DIPOLE_Z));
      put(rays, row, sum);
    } while ((rays = next(rays)) < end);
  }
}
