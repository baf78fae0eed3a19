// From the change that the rates ask for to the one that is made. Whatever the rates are, it keeps
// the moments those of an f ≥ 0, and of an f ≤ 1 for fermions, and energy and momentum as they were.
import { channels, end, first, isWhole, next } from './buffers';
import { temperature } from './frame';
import { ByChannel, CHANGE, CHANNELS, DIPOLE_X, DIPOLE_Y, DIPOLE_Z, DOPPLER } from './layout';
import { ENERGY, MOMENT, NUMBER, P2, PROPOSED, START, TERM, WEIGHT } from './layout';
import { add, atLeast, atMost, div, get, mad, mul, put, rowAt, splat, sub, total } from './simd';
import { ofChannel } from './tables';
import { Tensor, Vector } from './tensor';

/** A step takes at most this share of a ray's moment. */
const LARGEST_LOSS: f64 = 0.75;
/** A ray's mean momentum stays below 16 times the thermal one. */
const HARDEST: f64 = 16;
const LARGEST_DILATION: f64 = 0.5;

/** a and b in the dilation 1 + a + b·n of each ray's spectrum, and how T^τμ responds to them. */
const dilation = new Vector();
const response = new Tensor();

// @inline
function asked(own: usize, power: i32, part: v128): v128 {
  const least = mul(get(own, START + power), splat(-LARGEST_LOSS));
  return atLeast(mul(get(own, PROPOSED + power), part), least);
}

/** Finds the `dilation` that restores the laboratory's T^τμ after this part of the change, and gives its size. */
function findDilation(part: f64): f64 {
  let t = splat(0),
    x = t,
    y = t,
    z = t;
  for (let channel = 0; channel < channels; channel += CHANNELS) {
    const share = splat(ofChannel(ByChannel.share, channel + ENERGY));
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      const weight = div(mul(get(rays, WEIGHT), share), get(rays, DOPPLER));
      const change = mul(weight, asked(own, ENERGY, splat(part)));
      const energy = mad(change, weight, get(own, START + ENERGY));
      put(rays, TERM, channel ? add(energy, get(rays, TERM)) : energy);
      t = add(t, change);
      x = mad(x, change, get(rays, DIPOLE_X));
      y = mad(y, change, get(rays, DIPOLE_Y));
      z = mad(z, change, get(rays, DIPOLE_Z));
    } while ((rays = next(rays)) < end);
  }
  dilation.t = -total(t);
  dilation.x = -total(x);
  dilation.y = -total(y);
  dilation.z = isWhole ? -total(z) : 0;
  response.sumOverRays(TERM, DIPOLE_X);
  response.solve(dilation);
  return abs(dilation.t) + Math.sqrt(3) * dilation.reach();
}

/** Fills one species' `CHANGE`. Only the energy is conserved, so the number and p² give way to it. */
function limitSpecies(channel: i32, part: f64): void {
  const a = splat(dilation.t);
  const bx = splat(dilation.x);
  const by = splat(dilation.y);
  const bz = splat(dilation.z);
  const leastWidth = splat(ofChannel(ByChannel.leastWidth, channel + P2));
  const fullest = ofChannel(ByChannel.fullest, channel + NUMBER);
  let rays = first;
  do {
    const own = rowAt(rays, channel);
    const flat = mad(mad(a, bx, get(rays, DIPOLE_X)), by, get(rays, DIPOLE_Y));
    const stretch = mad(flat, bz, get(rays, DIPOLE_Z));
    const g2 = get(own, START + NUMBER);
    const g3 = get(own, START + ENERGY);
    const g4 = get(own, START + P2);
    let d2 = asked(own, NUMBER, splat(part));
    let d3 = asked(own, ENERGY, splat(part));
    let d4 = asked(own, P2, splat(part));
    d3 = mad(d3, add(g3, d3), stretch);
    d4 = mad(d4, add(g4, d4), mul(stretch, add(stretch, splat(2))));

    const energy = add(g3, d3);
    d2 = atLeast(d2, sub(mul(energy, splat(1 / HARDEST)), g2));
    let number = add(g2, d2);
    if (fullest > 0) {
      const root = f32x4.sqrt(energy);
      const most = mul(mul(root, splat(fullest)), f32x4.sqrt(root));
      number = atMost(number, most);
      d2 = atMost(d2, sub(most, g2));
    }
    const hardness = div(energy, atLeast(number, splat(1e-30)));
    put(own, CHANGE + NUMBER, d2);
    put(own, CHANGE + ENERGY, d3);
    put(own, CHANGE + P2, atLeast(d4, sub(mul(mul(energy, leastWidth), hardness), g4)));
  } while ((rays = next(rays)) < end);
}

/** Fills `CHANGE` from `PROPOSED`. False if no part of that can be made. */
export function limitChange(): bool {
  for (let part: f64 = 1; part > 1e-6;) {
    const size = findDilation(part);
    if (size <= LARGEST_DILATION) {
      for (let channel = 0; channel < channels; channel += CHANNELS) limitSpecies(channel, part);
      return true;
    }
    part *= (0.8 * LARGEST_DILATION) / size;
  }
  return false;
}

// @inline
function addTo(own: usize, power: i32, scale: v128): void {
  const moment = mad(get(own, MOMENT + power), get(own, CHANGE + power), scale);
  put(own, MOMENT + power, atLeast(moment, splat(0)));
}

/** Adds `CHANGE` to the moments in the laboratory. */
export function makeChange(): void {
  const heat = splat(temperature);
  for (let channel = 0; channel < channels; channel += CHANNELS) {
    const unit2 = splat(1 / ofChannel(ByChannel.unit, channel + NUMBER));
    const unit3 = splat(1 / ofChannel(ByChannel.unit, channel + ENERGY));
    const unit4 = splat(1 / ofChannel(ByChannel.unit, channel + P2));
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      const ratio = div(heat, get(rays, DOPPLER));
      const cube = mul(mul(ratio, ratio), ratio);
      const fourth = mul(cube, ratio);
      addTo(own, NUMBER, mul(cube, unit2));
      addTo(own, ENERGY, mul(fourth, unit3));
      addTo(own, P2, mul(mul(fourth, unit4), ratio));
    } while ((rays = next(rays)) < end);
  }
}
