import { halfGaussLegendre } from '@ektlab/grids';
import type { Tensor } from '../fields/tensor.js';

export const GEOMETRIES = ['bjorken', 'box'] as const;
export type Geometry = (typeof GEOMETRIES)[number];

/** The first and the last time of a run, in fm, and how space changes between them. */
export interface Period {
  readonly geometry: Geometry;
  readonly from: number;
  readonly to: number;
}

interface RayOptions extends Period {
  /** ξ of the narrowest distribution to resolve at the first time. */
  readonly squeeze: number;
  /** A multiple of 4. */
  readonly azimuths: number;
  /** The spacing of the rings in asinh(wξ/τ₀). */
  readonly polarStep: number;
  /** The largest rapidity with which the plasma starts to flow along the beam. 0 unless given. */
  readonly flowRapidity?: number;
}

/**
 * The rays of a run, as plain data: rings about the beam, from the equator up, times azimuths. If
 * the plasma is even in p_z, each ray also stands for its image in z. If not, the images follow.
 */
export interface RayFan {
  readonly geometry: Geometry;
  readonly azimuths: number;
  /** For each ring w = τ p_z/p_T, which streaming keeps. In a box it is p_z/p_T. */
  readonly w: readonly number[];
  /** Each ring's weight in ∫ dw. */
  readonly dw: readonly number[];
}

/** The directions at one time. Ray `ring * azimuths + k` has the k-th azimuth. */
export interface Rays {
  readonly count: number;
  readonly rings: number;
  readonly azimuths: number;
  /** The unit vector of each ray. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The share of the sphere that each ray stands for. They add up to 1, to about 10⁻⁴. */
  readonly share: Float64Array;
}

/** At the last time, rings thin out from `THINNING` beyond the flow's rapidity, and end `LAST_RAPIDITY` beyond it. */
const THINNING = 2;
const LAST_RAPIDITY = 4.7;

type Rings = Pick<RayFan, 'w' | 'dw'>;

/** The trapezoid rule in a variable in which the integrands are analytic and fall off quickly. */
function expandingRings({ from, to, squeeze, polarStep, flowRapidity = 0 }: RayOptions): Rings {
  const width = from / squeeze;
  const centre = Math.log(to / width) + flowRapidity;
  const stretch = 2 * Math.exp(-centre - THINNING);
  const place = (t: number): number => t + stretch * Math.sinh(t);
  const [w, dw]: number[][] = [[], []];
  for (let t = 0; place(t - polarStep / 2) < centre + LAST_RAPIDITY; t += polarStep) {
    const slope = Math.cosh(place(t)) * (1 + stretch * Math.cosh(t));
    w.push(width * Math.sinh(place(t)));
    dw.push(width * slope * polarStep * (t === 0 ? 0.5 : 1));
  }
  return { w, dw };
}

/** Gauss-Legendre nodes in cos θ, drawn towards the equator for a squeezed start. */
function fixedRings({ squeeze, polarStep }: RayOptions): Rings {
  const focus = Math.max(Math.asinh(squeeze - 1), 1e-6);
  const rule = halfGaussLegendre(Math.max(Math.round((3 + 0.7 * focus) / polarStep), 2));
  const [w, dw]: number[][] = [[], []];
  for (const { node, weight } of rule) {
    const cos = Math.sinh(focus * node) / Math.sinh(focus);
    const sin = Math.sqrt(1 - cos * cos);
    w.push(cos / sin);
    dw.push((weight * focus * Math.cosh(focus * node)) / Math.sinh(focus) / sin ** 3);
  }
  return { w, dw };
}

export function createRayFan(options: RayOptions): RayFan {
  const { geometry, azimuths } = options;
  return { geometry, azimuths, ...(geometry === 'box' ? fixedRings : expandingRings)(options) };
}

/** The same rays, and their images in z as rays of their own. The equator is its own image. */
export function wholeSphere(fan: RayFan): RayFan {
  const dw = fan.dw.map((weight, ring) => (fan.w[ring] > 0 ? weight / 2 : weight));
  const first = fan.w.findIndex((w) => w > 0);
  const images = fan.w.slice(first).map((w) => -w);
  return { ...fan, w: [...fan.w, ...images], dw: [...dw, ...dw.slice(first)] };
}

/** Whether rings with these w, or rays with these z, stand for their images too. */
export function isEven(alongBeam: ArrayLike<number>): boolean {
  return alongBeam[alongBeam.length - 1] >= 0;
}

/** How many of T^ττ, T^τx, T^τy and T^τz those rings or rays can hold. */
export function chargeCount(alongBeam: ArrayLike<number>): number {
  return isEven(alongBeam) ? 3 : 4;
}

export function rayCount({ w, azimuths }: RayFan): number {
  return w.length * azimuths;
}

/** The length along the beam that energies refer to: τ, or 1 fm in a box. At τ = 0 densities are given times τ. */
export function lengthAt(geometry: Geometry, time: number): number {
  return geometry === 'box' || time === 0 ? 1 : time;
}

/**
 * cos φ and sin φ of the k-th azimuth. The set maps onto itself under the lattice's turns and
 * mirrors, and avoids the diagonals, so that every ray has one axis that it follows more closely.
 */
export function azimuthOf(k: number, azimuths: number): [number, number] {
  const quarter = azimuths / 4;
  const place = (k % quarter) + (azimuths % 8 === 0 ? 0.5 : 0);
  let cos = Math.sin((Math.PI * (quarter - place)) / 2 / quarter);
  let sin = Math.sin((Math.PI * place) / 2 / quarter);
  for (let turn = quarter; turn <= k; turn += quarter) [cos, sin] = [-sin, cos];
  return [cos, sin];
}

export function raysAt({ geometry, azimuths, w, dw }: RayFan, time: number): Rays {
  const length = lengthAt(geometry, time);
  const count = w.length * azimuths;
  const [x, y, z, share] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const around = Array.from({ length: azimuths }, (_, k) => azimuthOf(k, azimuths));
  for (let ring = 0, ray = 0; ring < w.length; ring++) {
    const sin = length / Math.hypot(length, w[ring]);
    for (let k = 0; k < azimuths; k++, ray++) {
      x[ray] = sin * around[k][0];
      y[ray] = sin * around[k][1];
      z[ray] = (sin * w[ring]) / length;
      share[ray] = (sin ** 3 * dw[ring]) / (length * azimuths);
    }
  }
  return { count, rings: w.length, azimuths, x, y, z, share };
}

/** T^μν of a cell whose rays have these energies. */
export function tensorOfRays(rays: Rays, energies: ArrayLike<number>): Tensor {
  let [tt, tx, ty, xx, xy, yy, zz, tz, xz, yz] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  const { x, y, z, share } = rays;
  const even = isEven(z);
  for (let ray = 0; ray < rays.count; ray++) {
    const energy = share[ray] * energies[ray];
    const alongX = energy * x[ray];
    const alongY = energy * y[ray];
    const alongZ = energy * z[ray];
    tt += energy;
    tx += alongX;
    ty += alongY;
    xx += alongX * x[ray];
    xy += alongX * y[ray];
    yy += alongY * y[ray];
    zz += alongZ * z[ray];
    if (even) continue;
    tz += alongZ;
    xz += alongX * z[ray];
    yz += alongY * z[ray];
  }
  return { tt, tx, ty, xx, xy, yy, zz, tz, xz, yz };
}
