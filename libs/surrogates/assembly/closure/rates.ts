// dG/dt = pace × (linear rates + the networks' correction, as far as the entropy allows it).
// src/families/closure/cell/graph.ts has the same in plain form.
import { channels, end, excess, first, next, seen, species } from './buffers';
import { LEAST_PACE } from './constants';
import { ByChannel, CHANNELS, ENERGY, Given, NUMBER, P2, RATE, SCRATCH } from './layout';
import { SURPLUS, WEIGHT } from './layout';
import { multiply, ZEROS } from './products';
import { add, get, mad, mul, put, rowAt, splat, sub, total } from './simd';
import { LINE, ofChannel, tableOf } from './tables';
import { pace, placeTerms } from './terms';

/** The mean size of the rate of the energy on a ray, and that of the correction's part in it. */
export let activity: f64 = 0;
export let correctionActivity: f64 = 0;

/** How fast the missing entropy grows: by each part, and by a dilation of the spectra at unit rate. */
let byLinear: f64 = 0;
let byCorrection: f64 = 0;
let byDilation: f64 = 0;
/** The correction's rate of the whole plasma's energy. */
let energyGain: f64 = 0;

/** Adds up the terms of one species in `RATE`, and adds to the sums above. */
function addUp(kind: i32): void {
  const channel = CHANNELS * kind;
  // A hard ray's surplus decays as fast as a fine ripple in the occupancy would.
  const decay = splat(-ofChannel(ByChannel.surplusRate, channel + P2));
  const factor = splat(pace);
  const count = channels;
  let linears = splat(0),
    corrections = linears,
    dilations = linears,
    gains = linears,
    sizes = linears,
    correctionSizes = linears;
  let rays = first;
  do {
    const own = rowAt(rays, channel);
    const sent = rowAt(own, SCRATCH + count);
    const slopes = rowAt(sent, count);
    const weight = get(rays, WEIGHT);

    let slope = mul(get(slopes, NUMBER), weight);
    let linear = get(own, SCRATCH + NUMBER);
    let correction = add(get(own, RATE + NUMBER), get(sent, NUMBER));
    put(own, RATE + NUMBER, mul(add(linear, correction), factor));
    linears = mad(linears, slope, linear);
    corrections = mad(corrections, slope, correction);

    slope = mul(get(slopes, ENERGY), weight);
    linear = get(own, SCRATCH + ENERGY);
    correction = add(get(own, RATE + ENERGY), get(sent, ENERGY));
    const rate = mul(add(linear, correction), factor);
    put(own, RATE + ENERGY, rate);
    linears = mad(linears, slope, linear);
    corrections = mad(corrections, slope, correction);
    dilations = mad(dilations, slope, seen(rays, channel + ENERGY));
    gains = mad(gains, weight, correction);
    sizes = mad(sizes, weight, f32x4.abs(rate));
    correctionSizes = add(correctionSizes, f32x4.abs(mul(weight, correction)));

    slope = mul(get(slopes, P2), weight);
    linear = mad(get(own, SCRATCH + P2), decay, get(rays, SURPLUS + kind));
    correction = add(get(own, RATE + P2), get(sent, P2));
    put(own, SCRATCH + P2, linear);
    put(own, RATE + P2, mul(add(linear, correction), factor));
    linears = mad(linears, slope, linear);
    corrections = mad(corrections, slope, correction);
    dilations = mad(dilations, add(slope, slope), seen(rays, channel + P2));
  } while ((rays = next(rays)) < end);
  const share = ofChannel(ByChannel.share, channel + ENERGY);
  byLinear += total(linears);
  byCorrection += total(corrections);
  byDilation += total(dilations);
  energyGain += share * total(gains);
  activity += share * total(sizes);
  correctionActivity += share * pace * total(correctionSizes);
}

/** Leaves only this share of the correction in `RATE`. */
function restrain(share: f64): void {
  for (let channel = 0; channel < channels; channel++) {
    let rays = first;
    do {
      const linear = mul(get(rays, SCRATCH + channel), splat(pace));
      const correction = sub(get(rays, RATE + channel), linear);
      put(rays, RATE + channel, mad(linear, splat(share), correction));
    } while ((rays = next(rays)) < end);
  }
}

/** Fills `RATE` for the analysed cell. */
export function computeRates(): void {
  placeTerms();
  const slopes = SCRATCH + 2 * channels;
  multiply(ZEROS, tableOf(Given.entropy), LINE, excess, channels, slopes, channels);
  byLinear = byCorrection = byDilation = energyGain = activity = correctionActivity = 0;
  for (let kind = 0; kind < species; kind++) addUp(kind);

  // Whatever the weights, equilibrium attracts: the networks may only slow the approach so much.
  const allowed = max(0, (LEAST_PACE - 1) * byLinear);
  const asked = byCorrection - energyGain * byDilation;
  if (asked > allowed) restrain(allowed / asked);
}
