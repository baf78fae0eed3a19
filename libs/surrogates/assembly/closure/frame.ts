// The rest frame, matched on the rays themselves: the thermal state with β = u/T has the cell's
// T^μν u_ν when both are summed over these rays. So a moving thermal cell is found exactly.
import { channels, end, first, next } from './buffers';
import { ByChannel, CHANNELS, DOPPLER, ENERGY, MIXED, MOMENT, SHARE, TERM } from './layout';
import { WEIGHT, X, Y, Z } from './layout';
import { add, div, get, mad, mul, put, splat, sub, total } from './simd';
import { ofChannel } from './tables';
import { Tensor, Vector } from './tensor';

/** γ = 10. A faster cell is all but a single beam, and is treated in this frame. */
const FASTEST: f64 = 0.995;

export let temperature: f64 = 0;
export let gamma: f64 = 1;
export let ux: f64 = 0;
export let uy: f64 = 0;
export let uz: f64 = 0;
/** Σ share/D², which `WEIGHT` has yet to be divided by. */
export let sphere: f64 = 1;
/** The mean of D over the rest frame's sphere. */
export let meanDoppler: f64 = 1;

/** The cell's T^μν, and β, both in units in which T^ττ = 1. */
const cell = new Tensor();
const beta = new Vector();
const work = new Tensor();
const change = new Vector();

/** Leaves each ray's part of T^ττ in `MIXED` for now, fills `cell`, and gives T^ττ as a T⁴. */
function sumTensor(): f64 {
  for (let channel = ENERGY; channel < channels; channel += CHANNELS) {
    const unit = splat(ofChannel(ByChannel.unit, channel) * ofChannel(ByChannel.share, channel));
    let rays = first;
    do {
      const own = mul(mul(get(rays, SHARE), unit), get(rays, MOMENT + channel));
      put(rays, MIXED, channel == ENERGY ? own : add(own, get(rays, MIXED)));
    } while ((rays = next(rays)) < end);
  }
  cell.sumOverRays(MIXED, X);
  const energy = cell.tt;
  cell.mix(1 / energy, 0, cell);
  return energy;
}

/** Multiplies β's spatial part. */
function scaleFlow(factor: f64): void {
  beta.x *= factor;
  beta.y *= factor;
  beta.z *= factor;
}

function limitSpeed(): void {
  const excess = beta.reach() / (FASTEST * beta.t);
  if (excess > 1) scaleFlow(1 / excess);
}

/** The continuum's Landau frame, by power iteration on T^μν + P g^μν, with P about e/3. */
function guessFrame(): void {
  beta.t = 1;
  beta.x = beta.y = beta.z = 0;
  for (let pass = 0; pass < 5; pass++) {
    cell.contract(beta, change);
    const pressure = max(beta.dot(change) / beta.dot(beta), 1e-6) / 3;
    beta.t = change.t + pressure * beta.t;
    beta.x = change.x + pressure * beta.x;
    beta.y = change.y + pressure * beta.y;
    beta.z = change.z + pressure * beta.z;
  }
  limitSpeed();
  cell.contract(beta, change);
  const length2 = beta.dot(beta);
  const energy = max(beta.dot(change) / length2, 1e-6);
  const scale = 1 / Math.sqrt(length2 * Math.sqrt(energy));
  beta.t *= scale;
  scaleFlow(scale);
}

/** t − x·n for four rays. */
// @inline
function along(rays: usize, t: v128, x: v128, y: v128, z: v128): v128 {
  return sub(t, mad(mad(mul(x, get(rays, X)), y, get(rays, Y)), z, get(rays, Z)));
}

/** A step of Newton's method on the convex Σ share [M₃ (β·n)² + (β·n)⁻²]. Gives its relative size. */
function improveFrame(): f64 {
  const t = splat(beta.t);
  const x = splat(beta.x);
  const y = splat(beta.y);
  const z = splat(beta.z);
  let rays = first;
  do {
    const coldness = along(rays, t, x, y, z);
    const square = mul(coldness, coldness);
    put(rays, TERM, div(get(rays, SHARE), mul(square, square)));
  } while ((rays = next(rays)) < end);
  // With Δ the thermal T^μν less the cell's, the slope is Δ β, and the curvature 3Δ + 4T.
  work.sumOverRays(TERM, X);
  work.mix(1, -1, cell);
  work.contract(beta, change);
  work.mix(3, 4, cell);
  work.solve(change);

  const size = (abs(change.t) + change.reach()) / beta.t;
  if (!(size < 1e6)) return 0;
  const damping = min(1, 0.3 / size);
  beta.t += damping * change.t;
  beta.x -= damping * change.x;
  beta.y -= damping * change.y;
  beta.z -= damping * change.z;
  limitSpeed();
  return size / (1 - beta.reach() / beta.t);
}

/** Finds the frame, and each ray's `DOPPLER` and `WEIGHT`. False if the cell is empty. */
export function matchFrame(): bool {
  const energy = sumTensor();
  if (!(energy > 1e-24 && energy < 1e24)) return false;
  guessFrame();
  for (let pass = 0; pass < 8; pass++) if (improveFrame() < 5e-4) break;

  const length = Math.sqrt(beta.dot(beta));
  gamma = beta.t / length;
  ux = beta.x / length;
  uy = beta.y / length;
  uz = beta.z / length;
  const t = splat(gamma);
  const x = splat(ux);
  const y = splat(uy);
  const z = splat(uz);
  let weights = splat(0);
  let rest = weights;
  let dopplers = weights;
  let rays = first;
  do {
    const doppler = along(rays, t, x, y, z);
    const weight = div(get(rays, SHARE), mul(doppler, doppler));
    put(rays, DOPPLER, doppler);
    put(rays, WEIGHT, weight);
    weights = add(weights, weight);
    dopplers = mad(dopplers, weight, doppler);
    rest = mad(rest, mul(doppler, doppler), get(rays, MIXED));
  } while ((rays = next(rays)) < end);
  sphere = total(weights);
  temperature = Math.sqrt(Math.sqrt(total(rest) / sphere));
  meanDoppler = total(dopplers) / sphere;
  return true;
}
