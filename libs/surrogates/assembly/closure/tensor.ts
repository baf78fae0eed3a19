// Vectors and symmetric tensors in t, x and y. A cell is even in z, so it has no flow along that.
import { end, first, next } from './buffers';
import { TERM } from './layout';
import { add, get, mad, mul, splat, total } from './simd';

export class Vector {
  t: f64;
  x: f64;
  y: f64;
}

export class Tensor {
  tt: f64;
  tx: f64;
  ty: f64;
  xx: f64;
  xy: f64;
  yy: f64;

  /** Becomes Σ `TERM` n^μ n^ν, for n = (1, x, y), with x in the row `xRow` and y in the next. */
  sumOverRays(xRow: i32): void {
    let tt = splat(0),
      tx = tt,
      ty = tt,
      xx = tt,
      xy = tt,
      yy = tt;
    for (let rays = first; rays < end; rays = next(rays)) {
      const term = get(rays, TERM);
      const x = get(rays, xRow);
      const y = get(rays, xRow + 1);
      tt = add(tt, term);
      tx = mad(tx, term, x);
      ty = mad(ty, term, y);
      xx = mad(xx, mul(term, x), x);
      xy = mad(xy, mul(term, x), y);
      yy = mad(yy, mul(term, y), y);
    }
    this.tt = total(tt);
    this.tx = total(tx);
    this.ty = total(ty);
    this.xx = total(xx);
    this.xy = total(xy);
    this.yy = total(yy);
  }

  /** Becomes `own` times itself, plus `factor` times `other`. */
  mix(own: f64, factor: f64, other: Tensor): void {
    this.tt = own * this.tt + factor * other.tt;
    this.tx = own * this.tx + factor * other.tx;
    this.ty = own * this.ty + factor * other.ty;
    this.xx = own * this.xx + factor * other.xx;
    this.xy = own * this.xy + factor * other.xy;
    this.yy = own * this.yy + factor * other.yy;
  }

  /** Multiplies `v` by the inverse. Rings have no x or y, so the diagonal is raised a little. */
  solve(v: Vector): void {
    const tt = this.tt;
    const a = this.xx - (this.tx * this.tx) / tt + 1e-9 * tt;
    const b = this.xy - (this.tx * this.ty) / tt;
    const c = this.yy - (this.ty * this.ty) / tt + 1e-9 * tt;
    const p = v.x - (this.tx * v.t) / tt;
    const q = v.y - (this.ty * v.t) / tt;
    v.x = (c * p - b * q) / (a * c - b * b);
    v.y = (a * q - b * p) / (a * c - b * b);
    v.t = (v.t - this.tx * v.x - this.ty * v.y) / tt;
  }
}
