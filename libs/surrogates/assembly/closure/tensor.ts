// Vectors and symmetric tensors in t, x, y and z. In a cell that is even in z, all their z parts are 0.
import { end, first, isWhole, next } from './buffers';
import { add, get, mad, mul, splat, total } from './simd';

export class Vector {
  t: f64;
  x: f64;
  y: f64;
  z: f64;

  /** With the metric (+, −, −, −). */
  dot(other: Vector): f64 {
    return this.t * other.t - this.x * other.x - this.y * other.y - this.z * other.z;
  }

  /** The length of the spatial part. */
  reach(): f64 {
    return Math.sqrt(this.x * this.x + this.y * this.y + this.z * this.z);
  }
}

export class Tensor {
  tt: f64;
  tx: f64;
  ty: f64;
  xx: f64;
  xy: f64;
  yy: f64;
  tz: f64;
  xz: f64;
  yz: f64;
  zz: f64;

  /** Becomes Σ term n^μ n^ν, for n = (1, x, y, z). y and z are in the rows after `xRow`. */
  sumOverRays(termRow: i32, xRow: i32): void {
    let tt = splat(0),
      tx = tt,
      ty = tt,
      xx = tt,
      xy = tt,
      yy = tt;
    let rays = first;
    do {
      const term = get(rays, termRow);
      const x = get(rays, xRow);
      const y = get(rays, xRow + 1);
      tt = add(tt, term);
      tx = mad(tx, term, x);
      ty = mad(ty, term, y);
      xx = mad(xx, mul(term, x), x);
      xy = mad(xy, mul(term, x), y);
      yy = mad(yy, mul(term, y), y);
    } while ((rays = next(rays)) < end);
    this.tt = total(tt);
    this.tx = total(tx);
    this.ty = total(ty);
    this.xx = total(xx);
    this.xy = total(xy);
    this.yy = total(yy);
    this.tz = this.xz = this.yz = this.zz = 0;
    if (isWhole) this.sumAlongZ(termRow, xRow);
  }

  private sumAlongZ(termRow: i32, xRow: i32): void {
    let tz = splat(0),
      xz = tz,
      yz = tz,
      zz = tz;
    let rays = first;
    do {
      const z = get(rays, xRow + 2);
      const term = mul(get(rays, termRow), z);
      tz = add(tz, term);
      xz = mad(xz, term, get(rays, xRow));
      yz = mad(yz, term, get(rays, xRow + 1));
      zz = mad(zz, term, z);
    } while ((rays = next(rays)) < end);
    this.tz = total(tz);
    this.xz = total(xz);
    this.yz = total(yz);
    this.zz = total(zz);
  }

  /** Sets `to` to T^μν v_ν. */
  contract(v: Vector, to: Vector): void {
    to.t = this.tt * v.t - this.tx * v.x - this.ty * v.y - this.tz * v.z;
    to.x = this.tx * v.t - this.xx * v.x - this.xy * v.y - this.xz * v.z;
    to.y = this.ty * v.t - this.xy * v.x - this.yy * v.y - this.yz * v.z;
    to.z = this.tz * v.t - this.xz * v.x - this.yz * v.y - this.zz * v.z;
  }

  /** Becomes `own` times itself, plus `factor` times `other`. */
  mix(own: f64, factor: f64, other: Tensor): void {
    this.tt = own * this.tt + factor * other.tt;
    this.tx = own * this.tx + factor * other.tx;
    this.ty = own * this.ty + factor * other.ty;
    this.xx = own * this.xx + factor * other.xx;
    this.xy = own * this.xy + factor * other.xy;
    this.yy = own * this.yy + factor * other.yy;
    this.tz = own * this.tz + factor * other.tz;
    this.xz = own * this.xz + factor * other.xz;
    this.yz = own * this.yz + factor * other.yz;
    this.zz = own * this.zz + factor * other.zz;
  }

  /** Multiplies `v` by the inverse. Rays may lack x, y or z, so the diagonal is raised a little. */
  solve(v: Vector): void {
    // t is eliminated first, and then z.
    const tt = this.tt;
    const xz = this.xz - (this.tx * this.tz) / tt;
    const yz = this.yz - (this.ty * this.tz) / tt;
    const zz = this.zz - (this.tz * this.tz) / tt + 1e-9 * tt;
    const r = (v.z - (this.tz * v.t) / tt) / zz;
    const a = this.xx - (this.tx * this.tx) / tt + 1e-9 * tt - (xz * xz) / zz;
    const b = this.xy - (this.tx * this.ty) / tt - (xz * yz) / zz;
    const c = this.yy - (this.ty * this.ty) / tt + 1e-9 * tt - (yz * yz) / zz;
    const p = v.x - (this.tx * v.t) / tt - xz * r;
    const q = v.y - (this.ty * v.t) / tt - yz * r;
    v.x = (c * p - b * q) / (a * c - b * b);
    v.y = (a * q - b * p) / (a * c - b * b);
    v.z = r - (xz * v.x + yz * v.y) / zz;
    v.t = (v.t - this.tx * v.x - this.ty * v.y - this.tz * v.z) / tt;
  }
}
