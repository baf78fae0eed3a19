// The geometry of one batch. A leg is a particle that goes from a to b = a + q, gaining ω = xq ≥ 0.
// With E = a + b, σ² = E² − q² and ψ its azimuth about q, the momentum a has the component
// (Ex − q)/2 along q and σ √(1 − x²)/2 across it.
import { lerp, multiplyAdd } from '../lanes';
import { locate } from './axis';
import { exp2, exp2MinusOne, turnsOf } from './elementary';
import { azimuths, coldness, pmax, pmin, polarAxis, polars, radialAxis } from './grid';
import { LEGS, PER_LEG, PER_POINT, PER_SIDE, SIDE } from './memory';

/** The legs of a side form a lattice: leg n has the nth stratum of a, and ψ = 2πn × STEP/SIDE. */
const LATTICE_STEP: i32 = 3;
const LATTICE_COS = memory.data(PER_SIDE, 16);
const LATTICE_SIN = memory.data(PER_SIDE, 16);
for (let n = 0; n < SIDE; n++) {
  const psi = (2 * Math.PI * n * LATTICE_STEP) / SIDE;
  store<f32>(LATTICE_COS + 4 * n, f32(Math.cos(psi)));
  store<f32>(LATTICE_SIN + 4 * n, f32(Math.sin(psi)));
}

// For each leg: its place y in [0, 1] and Monte Carlo weight.
export const PLACE = memory.data(PER_LEG, 16);
export const WEIGHT = memory.data(PER_LEG, 16);

// For each leg: E, σ cos ψ and σ sin ψ. In this order they are the harmonics of quark exchange.
export const ENERGY = memory.data(3 * PER_LEG, 16);
export const SIGMA_COS = ENERGY + PER_LEG;
export const SIGMA_SIN = ENERGY + 2 * PER_LEG;

// For each point: its cell and fraction along each axis, e^(−βp) and 1 − e^(−βp).
export const RADIAL_CELL = memory.data(PER_POINT, 16);
export const RADIAL = memory.data(PER_POINT, 16);
export const POLAR_CELL = memory.data(PER_POINT, 16);
export const POLAR = memory.data(PER_POINT, 16);
export const AZIMUTH_CELL = memory.data(PER_POINT, 16);
export const AZIMUTH = memory.data(PER_POINT, 16);
export const THERMAL = memory.data(PER_POINT, 16);
export const VACANCY = memory.data(PER_POINT, 16);

/** The index of the point's first (p, cos θ) row. */
export const ROW = memory.data(PER_POINT, 16);

/** The bytes of one spline: SIDE + 1 positions, and then as many slopes. */
const SPLINE: i32 = 8 * (SIDE + 1);
const SLOPES: i32 = SPLINE / 2;

// @inline
function blended(knot: usize, between: v128): v128 {
  return lerp(v128.load(knot), v128.load(knot, SPLINE), between);
}

/**
 * Places the legs of one side. Their strata are the segments of a quadratic spline, which lies
 * between the one at `spline` and the next. They are shifted by `shift` of a stratum, and turned
 * by the angle with this `cos` and `sin`. Then a = lowest + scale × (2^(octaves × y) − 1).
 */
export function placeSide(
  side: i32,
  spline: usize,
  blend: f32,
  shift: f32,
  cos: f32,
  sin: f32,
): void {
  const between = f32x4.splat(blend);
  const along = f32x4.splat(shift);
  const halfStep = f32x4.splat(shift / f32(LEGS));
  const turnCos = f32x4.splat(cos);
  const turnSin = f32x4.splat(sin);
  for (let n = 0; n < PER_SIDE; n += 16) {
    const knot = spline + n;
    const start = blended(knot, between);
    const startSlope = blended(knot + SLOPES, between);
    const slope = lerp(startSlope, blended(knot + SLOPES + 4, between), along);
    const latticeCos = v128.load(LATTICE_COS + n);
    const latticeSin = v128.load(LATTICE_SIN + n);
    const at = side * PER_SIDE + n;
    v128.store(PLACE + at, multiplyAdd(f32x4.add(startSlope, slope), halfStep, start));
    v128.store(WEIGHT + at, slope);
    const cosPsi = f32x4.sub(f32x4.mul(latticeCos, turnCos), f32x4.mul(latticeSin, turnSin));
    v128.store(SIGMA_COS + at, cosPsi);
    v128.store(SIGMA_SIN + at, multiplyAdd(latticeSin, turnCos, f32x4.mul(latticeCos, turnSin)));
  }
}

/** Gives the placed legs momenta that are even in ln(a − lowest + scale), from `lowest` up. */
export function sizeLegs(q: f32, x: f32, lowest: f32, scale: f32, logRange: f32): void {
  const octaves = f32x4.splat(logRange * f32(Math.LOG2E));
  const omega = f32x4.splat(q * x);
  const aboveThreshold = f32x4.splat(max<f32>(lowest - (q - q * x) / 2, 0));
  for (let at = 0; at < PER_LEG; at += 16) {
    const growth = inline.always(exp2MinusOne(f32x4.mul(octaves, v128.load(PLACE + at))));
    const rise = f32x4.mul(f32x4.splat(scale), growth);
    const a = f32x4.add(f32x4.splat(lowest), rise);
    const b = f32x4.add(a, omega);
    const room = f32x4.add(rise, aboveThreshold);
    const halfSigma = f32x4.sqrt(f32x4.mul(room, f32x4.add(room, f32x4.splat(q))));
    const sigma = f32x4.add(halfSigma, halfSigma);
    const stretch = f32x4.mul(
      f32x4.add(rise, f32x4.splat(scale)),
      f32x4.splat(logRange / f32(SIDE)),
    );
    v128.store(RADIAL + at, a);
    v128.store(RADIAL + at, b, PER_LEG);
    v128.store(ENERGY + at, f32x4.add(a, b));
    v128.store(WEIGHT + at, f32x4.mul(v128.load(WEIGHT + at), stretch));
    v128.store(SIGMA_COS + at, f32x4.mul(v128.load(SIGMA_COS + at), sigma));
    v128.store(SIGMA_SIN + at, f32x4.mul(v128.load(SIGMA_SIN + at), sigma));
  }
  const slope = f32x4.splat(-coldness);
  for (let at = 0; at < PER_POINT; at += 16) {
    const exponent = f32x4.mul(slope, v128.load(RADIAL + at));
    v128.store(THERMAL + at, inline.always(exp2(exponent)));
    v128.store(VACANCY + at, f32x4.neg(inline.always(exp2MinusOne(exponent))));
  }
}

/** Turns q to the polar angle `cosTheta` and to `offset` cells of azimuth, and finds the cells. */
export function orientLegs(q: f32, x: f32, cosTheta: f32, offset: f32): void {
  const sinTheta = sqrt<f32>(max<f32>((1 - cosTheta) * (1 + cosTheta), 0));
  const cos = f32x4.splat(cosTheta);
  const sin = f32x4.splat(sinTheta);
  const acrossPerSigma = f32x4.splat(sqrt<f32>((1 - x) * (1 + x)) / 2);
  const hasAzimuths = azimuths > 1;
  for (let at = 0; at < PER_POINT; at += 16) {
    const leg = at & (PER_LEG - 1);
    const halfQ = f32x4.splat(at < PER_LEG ? -q / 2 : q / 2);
    const along = multiplyAdd(v128.load(ENERGY + leg), f32x4.splat(x / 2), halfQ);
    const across = f32x4.mul(v128.load(SIGMA_COS + leg), acrossPerSigma);
    const pz = f32x4.sub(f32x4.mul(along, cos), f32x4.mul(across, sin));
    v128.store(POLAR + at, f32x4.div(pz, v128.load(RADIAL + at)));
    if (hasAzimuths) {
      const px = multiplyAdd(along, sin, f32x4.mul(across, cos));
      const py = f32x4.mul(v128.load(SIGMA_SIN + leg), acrossPerSigma);
      v128.store(AZIMUTH + at, inline.always(turnsOf(px, py)));
    }
  }
  locate(radialAxis, pmin, pmax, RADIAL, RADIAL_CELL);
  locate(polarAxis, -1, 1, POLAR, POLAR_CELL);
  const rowsPerShell = i32x4.splat(polars);
  for (let at = 0; at < PER_POINT; at += 16) {
    const shell = i32x4.mul(v128.load(RADIAL_CELL + at), rowsPerShell);
    v128.store(ROW + at, i32x4.add(shell, v128.load(POLAR_CELL + at)));
  }
  if (hasAzimuths) locateAzimuths(offset);
}

function locateAzimuths(offset: f32): void {
  const count = f32x4.splat(f32(azimuths));
  const wholeCount = i32x4.splat(azimuths);
  const shift = f32x4.splat(offset);
  for (let at = 0; at < PER_POINT; at += 16) {
    const position = multiplyAdd(v128.load(AZIMUTH + at), count, shift);
    const start = f32x4.floor(position);
    const cell = i32x4.trunc_sat_f32x4_s(start);
    v128.store(AZIMUTH + at, f32x4.sub(position, start));
    v128.store(AZIMUTH_CELL + at, i32x4.add(cell, v128.and(wholeCount, i32x4.shr_s(cell, 31))));
  }
}
