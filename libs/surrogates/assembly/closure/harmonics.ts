// A cell in its rest frame at T = 1: G − 1 on each ray, and its harmonics up to l = 4.
import { placeHarmonics } from './basis';
import { amplitudes, BLOCK, end, first, harmonics, next, units } from './buffers';
import { HARDEST_SEEN, LARGEST_AMPLITUDE } from './constants';
import { temperature } from './frame';
import { CHANNELS, DOPPLER, ENERGY, EXCESS, HARMONIC, MOMENT, NUMBER } from './layout';
import { P2, SURPLUS, WEIGHT } from './layout';
import { add, get, HALF, mad, mul, put, splat, sub, total } from './simd';

/** The means of (G − 1)² over all channels, and over the energy alone. */
export let distance2: f64 = 0;
export let energyDistance2: f64 = 0;

/** The share of a projection on the harmonics that is used. It is 1 on enough rays. */
export let trust: f64 = 1;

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
  for (let harmonic = 0; harmonic < harmonics; harmonic++) project(harmonic);
}
