// A cell in its rest frame at T = 1: G − 1 on each ray, and its harmonics up to l = 4.
import { placeHarmonics } from './basis';
import { channels, end, excess, first, harmonicsBelow, next, species } from './buffers';
import { LARGEST_AMPLITUDE, ONSET } from './constants';
import { temperature } from './frame';
import { BANDS, ByChannel, CHANGE, CHANNELS, DOPPLER, ENERGY, HARMONICS, MIXED } from './layout';
import { MOMENT, NUMBER, P2, Scalar, START, SURPLUS, WEIGHT } from './layout';
import { project } from './products';
import { atLeast, atMost, div, get, HALF, mad, mul, put, rowAt } from './simd';
import { splat, sub, total } from './simd';
import { LINE, ofChannel, scalar } from './tables';

/** The amplitude of G − 1 in each harmonic, as a table. */
export const amplitudes = memory.data(<i32>LINE * (HARMONICS + 2), 64);

/** The mean of (G − 1)² over all channels, and for the whole plasma's energy. */
export let distance2: f64 = 0;
export let energyDistance2: f64 = 0;
/** The network's share in the rates, which vanishes at second order in G − 1. */
export let say: f64 = 0;
/** What brings a small departure from equilibrium to order one. */
export let zoom: f64 = 1;
/** The share of a projection on the harmonics with l ≥ 1 that is used. It is 1 on enough rays. */
export let trust: f64 = 1;

/** Fills the harmonics and `START`, in the frame that has been matched. */
export function takeToRest(): void {
  // In a fast cell few rays cover the rest frame. A full projection would then feed on itself.
  trust = min(1, 1 / placeHarmonics());
  const coldness = splat(1 / temperature);
  for (let channel = 0; channel < channels; channel += CHANNELS) {
    const unit2 = splat(ofChannel(ByChannel.unit, channel + NUMBER));
    const unit3 = splat(ofChannel(ByChannel.unit, channel + ENERGY));
    const unit4 = splat(ofChannel(ByChannel.unit, channel + P2));
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      const ratio = mul(get(rays, DOPPLER), coldness);
      const cube = mul(mul(ratio, ratio), ratio);
      const fourth = mul(cube, ratio);
      put(own, START + NUMBER, mul(mul(get(own, MOMENT + NUMBER), unit2), cube));
      put(own, START + ENERGY, mul(mul(get(own, MOMENT + ENERGY), unit3), fourth));
      put(own, START + P2, mul(mul(mul(get(own, MOMENT + P2), unit4), fourth), ratio));
    } while ((rays = next(rays)) < end);
  }
}

/**
 * Linear rates would have a hard ray lose its particles and gain energy. So they see a p² that is
 * bounded by the energy, and that differs from the true one at third order.
 */
// @inline
function surplusOf(energy: v128, p2: v128, hardest: v128): v128 {
  const above = atLeast(sub(p2, energy), splat(0));
  const ratio = div(above, mad(splat(1e-15), energy, hardest));
  return sub(above, div(above, f32x4.sqrt(mad(splat(1), ratio, ratio))));
}

// @inline
function momentOf(own: usize, power: i32, part: f64): v128 {
  const start = get(own, START + power);
  return part ? mad(start, get(own, CHANGE + power), splat(part)) : start;
}

/** Gives the species' mean of (G − 1)², summed over its channels. */
function placeExcess(kind: i32, part: f64): f64 {
  const channel = CHANNELS * kind;
  const share = splat(ofChannel(ByChannel.share, channel + ENERGY));
  const hardest = splat(scalar(Scalar.hardestSeen));
  const row = excess + channel;
  let squares = splat(0),
    mixedSquares = squares;
  let rays = first;
  do {
    const own = rowAt(rays, channel);
    const g3 = momentOf(own, ENERGY, part);
    const g4 = momentOf(own, P2, part);
    const d2 = sub(momentOf(own, NUMBER, part), splat(1));
    const mixed = mad(kind ? get(rays, MIXED) : splat(0), share, g3);
    const surplus = surplusOf(g3, g4, hardest);
    const d3 = sub(g3, splat(1));
    const d4 = sub(sub(g4, surplus), splat(1));
    const to = rowAt(rays, row);
    put(rays, SURPLUS + kind, surplus);
    put(rays, MIXED, mixed);
    put(to, NUMBER, d2);
    put(to, ENERGY, d3);
    put(to, P2, d4);
    const weight = get(rays, WEIGHT);
    const off = sub(mixed, splat(1));
    squares = mad(squares, weight, mad(mad(mul(d2, d2), d3, d3), d4, d4));
    mixedSquares = mad(mixedSquares, weight, mul(off, off));
  } while ((rays = next(rays)) < end);
  // The last species leaves that of them all.
  energyDistance2 = total(mixedSquares);
  return total(squares);
}

/** Analyses `START` plus this part of `CHANGE`. */
export function analyse(part: f64): void {
  let squares: f64 = 0;
  for (let kind = 0; kind < species; kind++) squares += placeExcess(kind, part);
  distance2 = squares / channels;
  say = distance2 / (ONSET + distance2);
  zoom = Math.sqrt((1 + distance2) / (ONSET + distance2));

  const harmonics = harmonicsBelow(BANDS);
  project(WEIGHT, harmonics, excess, channels, amplitudes, LINE);
  let at = amplitudes;
  do {
    const value = mul(v128.load(at), splat(at < amplitudes + LINE ? 1 : trust));
    v128.store(at, atMost(atLeast(value, splat(-LARGEST_AMPLITUDE)), splat(LARGEST_AMPLITUDE)));
  } while ((at += channels > 4 ? HALF : LINE) < amplitudes + LINE * harmonics);
}
