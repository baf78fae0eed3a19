// A cell in its rest frame at T = 1: G − 1 on each ray, and its harmonics up to l = 4.
import { amplitudes, BLOCK, end, first, next, units } from './buffers';
import { HARDEST_SEEN, LARGEST_AMPLITUDE } from './constants';
import { Y11, Y20, Y22, Y31, Y33, Y40, Y42, Y44 } from './constants';
import { gamma, sphere, temperature, ux, uy } from './frame';
import { CHANNELS, DOPPLER, ENERGY, EXCESS, HARMONIC, HARMONICS, MOMENT, NUMBER } from './layout';
import { P2, POLAR, SURPLUS, WEIGHT, X, Y, Z } from './layout';
import { add, get, HALF, mad, mul, put, splat, sub, total } from './simd';

/** The means of (G − 1)² over all channels, and over the energy alone. */
export let distance2: f64 = 0;
export let energyDistance2: f64 = 0;

/** The share of a projection on the harmonics that is used. It is 1 on enough rays. */
export let trust: f64 = 1;

/** Stores one harmonic, and adds its square to `sum`. */
// @inline
function putHarmonic(rays: usize, index: i32, value: v128, sum: v128): v128 {
  put(rays, HARMONIC + index, value);
  return mad(sum, value, value);
}

/** Real harmonics with a mean square of 1. Gives the sum of their squares. */
// @inline
function putHarmonics(rays: usize, x: v128, y: v128, z2: v128): v128 {
  let sum = putHarmonic(rays, 0, mul(x, splat(Y11)), splat(1));
  sum = putHarmonic(rays, 1, mul(y, splat(Y11)), sum);
  const cos2 = sub(mul(x, x), mul(y, y));
  const sin2 = mul(add(x, x), y);
  sum = putHarmonic(rays, 2, mad(splat(-Y20), z2, splat(3 * Y20)), sum);
  sum = putHarmonic(rays, 3, mul(cos2, splat(Y22)), sum);
  sum = putHarmonic(rays, 4, mul(sin2, splat(Y22)), sum);
  const polar3 = mad(splat(-Y31), z2, splat(5 * Y31));
  sum = putHarmonic(rays, 5, mul(x, polar3), sum);
  sum = putHarmonic(rays, 6, mul(y, polar3), sum);
  sum = putHarmonic(rays, 7, mul(sub(mul(cos2, x), mul(sin2, y)), splat(Y33)), sum);
  sum = putHarmonic(rays, 8, mul(mad(mul(sin2, x), cos2, y), splat(Y33)), sum);
  const axial4 = mad(splat(3 * Y40), z2, mad(splat(-30 * Y40), z2, splat(35 * Y40)));
  sum = putHarmonic(rays, 9, axial4, sum);
  const polar4 = mad(splat(-Y42), z2, splat(7 * Y42));
  sum = putHarmonic(rays, 10, mul(cos2, polar4), sum);
  sum = putHarmonic(rays, 11, mul(sin2, polar4), sum);
  sum = putHarmonic(rays, 12, mul(sub(mul(cos2, cos2), mul(sin2, sin2)), splat(Y44)), sum);
  return putHarmonic(rays, 13, mul(mul(cos2, sin2), splat(2 * Y44)), sum);
}

/** Gives the largest weight that a ray has in its own projection. It is at most 1 on enough rays. */
function placeHarmonics(): f64 {
  let leverage = splat(0);
  const lag = splat(1 / (gamma + 1));
  const normal = splat(1 / sphere);
  for (let rays = first; rays < end; rays = next(rays)) {
    const doppler = get(rays, DOPPLER);
    const inverse = f32x4.div(splat(1), doppler);
    const shift = mul(add(doppler, splat(1)), lag);
    const x = mul(sub(get(rays, X), mul(shift, splat(ux))), inverse);
    const y = mul(sub(get(rays, Y), mul(shift, splat(uy))), inverse);
    const z = mul(get(rays, Z), inverse);
    const weight = mul(get(rays, WEIGHT), normal);
    put(rays, WEIGHT, weight);
    put(rays, POLAR, mul(z, z));
    leverage = f32x4.pmax(leverage, mul(weight, putHarmonics(rays, x, y, mul(z, z))));
  }
  return max(
    max(f32x4.extract_lane(leverage, 0), f32x4.extract_lane(leverage, 1)),
    max(f32x4.extract_lane(leverage, 2), f32x4.extract_lane(leverage, 3)),
  );
}

function putAmplitude(row: i32, channel: i32, value: f64): void {
  amplitudes.set(row, channel, max<f64>(-LARGEST_AMPLITUDE, min<f64>(value, LARGEST_AMPLITUDE)));
}

/**
 * Linear rates would have a hard ray lose its gluons and gain energy. So they see a p² that is
 * bounded by the energy, and that differs from the true one at third order.
 */
// @inline
function surplusOf(energy: v128, p2: v128): v128 {
  const above = f32x4.pmax(splat(0), sub(p2, energy));
  const ratio = f32x4.div(above, mad(splat(1e-15), energy, splat(HARDEST_SEEN)));
  return sub(above, f32x4.div(above, f32x4.sqrt(mad(splat(1), ratio, ratio))));
}

/** A ray's G, given the power of D/T that its channel scales with. */
// @inline
function toRest(rays: usize, channel: i32, power: v128): v128 {
  return mul(mul(get(rays, MOMENT + channel), splat(units.at(0, channel))), power);
}

function placeExcess(): void {
  let number = splat(0),
    energy = number,
    p2 = number,
    energySquares = number,
    otherSquares = number;
  const coldness = splat(1 / temperature);
  for (let rays = first; rays < end; rays = next(rays)) {
    const ratio = mul(get(rays, DOPPLER), coldness);
    const cube = mul(mul(ratio, ratio), ratio);
    const fourth = mul(cube, ratio);
    const g3 = toRest(rays, ENERGY, fourth);
    const g4 = mul(toRest(rays, P2, fourth), ratio);
    const surplus = surplusOf(g3, g4);
    const d2 = sub(toRest(rays, NUMBER, cube), splat(1));
    const d3 = sub(g3, splat(1));
    const d4 = sub(sub(g4, surplus), splat(1));
    put(rays, SURPLUS, surplus);
    put(rays, EXCESS + NUMBER, d2);
    put(rays, EXCESS + ENERGY, d3);
    put(rays, EXCESS + P2, d4);
    const weight = get(rays, WEIGHT);
    number = mad(number, weight, d2);
    energy = mad(energy, weight, d3);
    p2 = mad(p2, weight, d4);
    energySquares = mad(energySquares, mul(weight, d3), d3);
    otherSquares = mad(otherSquares, weight, mad(mul(d2, d2), d4, d4));
  }
  putAmplitude(0, NUMBER, total(number));
  putAmplitude(0, ENERGY, total(energy));
  putAmplitude(0, P2, total(p2));
  energyDistance2 = total(energySquares);
  distance2 = (energyDistance2 + total(otherSquares)) / CHANNELS;
}

/** G − 1 summed over the two halves of a block, with the weights `low` and `high`. */
// @inline
function weighted(block: usize, channel: i32, low: v128, high: v128): v128 {
  return mad(mul(low, get(block, EXCESS + channel)), high, get(block + HALF, EXCESS + channel));
}

function project(harmonic: i32): void {
  let number = splat(0),
    energy = number,
    p2 = number;
  for (let block = first; block < end; block += BLOCK) {
    const low = mul(get(block, HARMONIC + harmonic), get(block, WEIGHT));
    const high = mul(get(block + HALF, HARMONIC + harmonic), get(block + HALF, WEIGHT));
    number = add(number, weighted(block, NUMBER, low, high));
    energy = add(energy, weighted(block, ENERGY, low, high));
    p2 = add(p2, weighted(block, P2, low, high));
  }
  putAmplitude(1 + harmonic, NUMBER, trust * total(number));
  putAmplitude(1 + harmonic, ENERGY, trust * total(energy));
  putAmplitude(1 + harmonic, P2, trust * total(p2));
}

export function analyse(): void {
  // In a fast cell few rays cover the rest frame. A full projection would then feed on itself.
  trust = min(1, 1 / placeHarmonics());
  placeExcess();
  for (let harmonic = 0; harmonic < HARMONICS; harmonic++) project(harmonic);
}
