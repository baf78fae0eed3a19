// One stage of the Rosenbrock-W method ROS2, of second order. Only the number on a ray is stiff, so
// only its row of the Jacobian is implicit. Whatever the rates are, a stage keeps the moments
// positive and realisable, and the energy and momentum as they were.
import { end, first, isWhole, matrixEntry, momentAtRest, next, units } from './buffers';
import { temperature } from './frame';
import { DIPOLE_X, DIPOLE_Y, DIPOLE_Z, DOPPLER, EARLIER, ENERGY, EXCESS, FINE } from './layout';
import { MOMENT, NUMBER, P2, RATE, SURPLUS, TERM, WEIGHT } from './layout';
import { add, get, mad, mul, put, splat, sub, total } from './simd';
import { Tensor, Vector } from './tensor';

/** A stage leaves a ray at least this share of each moment. */
const LEAST_LEFT: f64 = 0.25;
/** M₂M₄ ≥ M₃² holds for any f ≥ 0. In G that is 0.7049, and this leaves a margin for rounding. */
const LEAST_WIDTH: f64 = 0.72;
/** A ray's mean momentum stays below 16 times the thermal one. */
const HARDEST: f64 = 16;
const LARGEST_DILATION: f64 = 0.5;

/** a and b in the dilation 1 + a + b·n of each ray's spectrum, and how T^τμ responds to them. */
const dilation = new Vector();
const response = new Tensor();

// @inline
function wholeP2(rays: usize): v128 {
  return add(momentAtRest(rays, P2), get(rays, SURPLUS));
}

/** What the first stage has taken from a channel. In that stage itself it is zero. */
// @inline
function taken(rays: usize, channel: i32): v128 {
  const difference = sub(get(rays, EARLIER + channel), get(rays, MOMENT + channel));
  return mul(difference, splat(units.at(0, channel)));
}

/** Turns `RATE` into the change of G. */
function proposeChange(step: f64): void {
  const a2 = splat(matrixEntry(FINE, NUMBER, NUMBER));
  const a3 = splat(matrixEntry(FINE, NUMBER, ENERGY));
  const a4 = splat(matrixEntry(FINE, NUMBER, P2));
  const length = splat(step * temperature);
  const coldness = splat(1 / temperature);
  for (let rays = first; rays < end; rays = next(rays)) {
    const h = mul(get(rays, DOPPLER), length);
    let d2 = mul(h, get(rays, RATE + NUMBER));
    let d3 = mul(h, get(rays, RATE + ENERGY));
    let d4 = mul(h, get(rays, RATE + P2));

    const ratio = mul(get(rays, DOPPLER), coldness);
    const cube = mul(mul(ratio, ratio), add(ratio, ratio));
    const fourth = mul(cube, ratio);
    let pull = mul(a2, mad(d2, taken(rays, NUMBER), cube));
    pull = mad(pull, a3, mad(d3, taken(rays, ENERGY), fourth));
    pull = mad(pull, a4, mad(d4, mul(taken(rays, P2), ratio), fourth));
    d2 = sub(d2, f32x4.div(mul(h, pull), mad(splat(2), h, a2)));

    const g2 = momentAtRest(rays, NUMBER);
    const g3 = momentAtRest(rays, ENERGY);
    const g4 = wholeP2(rays);
    const loss = splat(LEAST_LEFT - 1);
    d3 = f32x4.pmax(mul(g3, loss), d3);
    const energy = add(g3, d3);
    d2 = f32x4.pmax(f32x4.pmax(mul(g2, loss), d2), sub(mul(energy, splat(1 / HARDEST)), g2));
    const hardness = f32x4.div(energy, f32x4.pmax(splat(1e-20), add(g2, d2)));
    const least = mul(mul(energy, splat(LEAST_WIDTH)), hardness);
    d4 = f32x4.pmax(f32x4.pmax(mul(g4, loss), d4), sub(least, g4));
    put(rays, RATE + NUMBER, d2);
    put(rays, RATE + ENERGY, d3);
    put(rays, RATE + P2, d4);
  }
}

/** Finds the `dilation` that restores the laboratory's T^τμ. */
function findDilation(): void {
  let t = splat(0),
    x = t,
    y = t,
    z = t;
  for (let rays = first; rays < end; rays = next(rays)) {
    const weight = f32x4.div(get(rays, WEIGHT), get(rays, DOPPLER));
    const change = mul(weight, get(rays, RATE + ENERGY));
    put(rays, TERM, mad(add(change, weight), weight, get(rays, EXCESS + ENERGY)));
    t = add(t, change);
    x = mad(x, change, get(rays, DIPOLE_X));
    y = mad(y, change, get(rays, DIPOLE_Y));
    if (isWhole) z = mad(z, change, get(rays, DIPOLE_Z));
  }
  dilation.t = -total(t);
  dilation.x = -total(x);
  dilation.y = -total(y);
  dilation.z = -total(z);
  response.sumOverRays(DIPOLE_X, DIPOLE_Z);
  response.solve(dilation);
}

// @inline
function addTo(rays: usize, channel: i32, change: v128, scale: v128): void {
  const moment = mad(get(rays, MOMENT + channel), change, scale);
  put(rays, MOMENT + channel, f32x4.pmax(splat(0), moment));
}

export function advance(step: f64): void {
  proposeChange(step);
  findDilation();
  const size = abs(dilation.t) + Math.sqrt(3) * dilation.reach();
  if (!(size < Infinity)) return;
  // A part of a change that conserves does so too, and keeps the moments realisable.
  const part = min(1, LARGEST_DILATION / size);
  const scale2 = splat(part / units.at(0, NUMBER));
  const scale3 = splat(part / units.at(0, ENERGY));
  const scale4 = splat(part / units.at(0, P2));
  const a = splat(dilation.t);
  const bx = splat(dilation.x);
  const by = splat(dilation.y);
  const bz = splat(dilation.z);
  for (let rays = first; rays < end; rays = next(rays)) {
    let stretch = mad(mad(a, bx, get(rays, DIPOLE_X)), by, get(rays, DIPOLE_Y));
    if (isWhole) stretch = mad(stretch, bz, get(rays, DIPOLE_Z));
    const d3 = get(rays, RATE + ENERGY);
    const d4 = get(rays, RATE + P2);
    const energy = add(momentAtRest(rays, ENERGY), d3);
    const p2 = add(wholeP2(rays), d4);
    const ratio = f32x4.div(splat(temperature), get(rays, DOPPLER));
    const cube = mul(mul(ratio, ratio), ratio);
    const fourth = mul(cube, ratio);
    addTo(rays, NUMBER, mul(get(rays, RATE + NUMBER), cube), scale2);
    addTo(rays, ENERGY, mul(mad(d3, energy, stretch), fourth), scale3);
    const stretched = mad(d4, p2, mul(stretch, add(stretch, splat(2))));
    addTo(rays, P2, mul(mul(stretched, fourth), ratio), scale4);
  }
}
