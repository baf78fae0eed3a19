// dG/dt = linear rates + the network's correction, as far as the entropy allows the correction.
// src/families/closure/cell/graph.ts has the same in plain form.
import { BLOCK, end, first, momentAtRest } from './buffers';
import { LEAST_PACE } from './constants';
import { gainedRates, prepareCorrection } from './correction';
import { Layer } from './layers';
import { CHANNELS, ENERGY, EXCESS, NUMBER, RATE, WEIGHT } from './layout';
import { linearRates, prepareLinearRates } from './linear';
import { add, get, HALF, mad, mul, put, ROW, rowAt, splat, sub, total } from './simd';

/** To second order the missing entropy is ⟨δᵀ S δ⟩/2, with δ = G − 1. The host gives S as this layer. */
export const entropy = new Layer(CHANNELS, CHANNELS);

/** Leaves only this share of the correction in `RATE`. */
function restrain(share: f64): void {
  for (let block = first; block < end; block += BLOCK) {
    const linear = linearRates(block);
    const rates = rowAt(block, RATE);
    for (let at: usize = 0; at < ROW * CHANNELS; at += HALF) {
      const correction = sub(v128.load(rates + at), v128.load(linear + at));
      v128.store(rates + at, mad(v128.load(linear + at), splat(share), correction));
    }
  }
}

/** Fills `RATE`, and gives the mean of its size in the energy. */
export function computeRates(): f64 {
  prepareLinearRates();
  prepareCorrection();

  // How fast the missing entropy grows: by each part, and by a dilation of the spectra at unit rate.
  let byLinear = splat(0),
    byCorrection = byLinear,
    byDilation = byLinear;
  let energyGain = splat(0),
    activity = energyGain;
  for (let block = first; block < end; block += BLOCK) {
    const linearRows = linearRates(block);
    const gained = gainedRates(block);
    const slopes = entropy.apply(rowAt(block, EXCESS));
    for (let half: usize = 0; half < ROW; half += HALF) {
      const rays = block + half;
      const weight = get(rays, WEIGHT);
      for (let channel = 0; channel < CHANNELS; channel++) {
        const linear = get(linearRows + half, channel);
        const correction = add(get(rays, RATE + channel), get(gained + half, channel));
        const slope = mul(get(slopes + half, channel), weight);
        put(rays, RATE + channel, add(linear, correction));
        byLinear = mad(byLinear, slope, linear);
        byCorrection = mad(byCorrection, slope, correction);
        if (channel == NUMBER) continue;
        const moment = momentAtRest(rays, channel);
        byDilation = mad(byDilation, slope, channel == ENERGY ? moment : add(moment, moment));
        if (channel == ENERGY) energyGain = mad(energyGain, weight, correction);
      }
      activity = mad(activity, weight, f32x4.abs(get(rays, RATE + ENERGY)));
    }
  }

  // Whatever the weights, equilibrium attracts: the network may only slow the approach so much.
  const allowed = max(0, (LEAST_PACE - 1) * total(byLinear));
  const asked = total(byCorrection) - total(energyGain) * total(byDilation);
  if (asked > allowed) restrain(allowed / asked);
  return total(activity);
}
