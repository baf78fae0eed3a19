// The rest frame, matched on the rays themselves: the thermal state with β = u/T has the cell's
// T^μν u_ν when both are summed over these rays. So a moving thermal cell is found exactly.
import { end, first, next, units } from './buffers';
import { DOPPLER, ENERGY, MOMENT, SHARE, TERM, WEIGHT, X, Y, Z } from './layout';
import { add, get, mad, mul, put, splat, sub, total } from './simd';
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

/** The cell's T^μν, and β, both in units in which T^ττ = 1. */
const cell = new Tensor();
const beta = new Vector();
const work = new Tensor();
const change = new Vector();

/** Fills `cell`, and gives its T^ττ. */
function sumTensor(): f64 {
  for (let rays = first; rays < end; rays = next(rays)) {
    put(rays, TERM, mul(get(rays, SHARE), get(rays, MOMENT + ENERGY)));
  }
  cell.sumOverRays(X, Z);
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

/** The continuum's Landau frame, by power iteration. */
function guessFrame(): void {
  beta.t = 1;
  beta.x = beta.y = beta.z = 0;
  for (let pass = 0; pass < 16; pass++) {
    cell.contract(beta, change);
    beta.x = change.x;
    beta.y = change.y;
    beta.z = change.z;
    scaleFlow(1 / change.t);
    limitSpeed();
  }
  cell.contract(beta, change);
  const length2 = beta.dot(beta);
  const energy = beta.dot(change) / length2;
  beta.t = 1 / Math.sqrt(length2 * Math.sqrt(max(energy, 1e-6)));
  scaleFlow(beta.t);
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
  for (let rays = first; rays < end; rays = next(rays)) {
    const coldness = along(rays, t, x, y, z);
    const square = mul(coldness, coldness);
    put(rays, TERM, f32x4.div(get(rays, SHARE), mul(square, square)));
  }
  // With Δ the thermal T^μν less the cell's, the slope is Δ β, and the curvature 3Δ + 4T.
  work.sumOverRays(X, Z);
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
  const unit = units.at(0, ENERGY);
  const energy = sumTensor() * unit;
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
  for (let rays = first; rays < end; rays = next(rays)) {
    const doppler = along(rays, t, x, y, z);
    const share = get(rays, SHARE);
    const weight = f32x4.div(share, mul(doppler, doppler));
    put(rays, DOPPLER, doppler);
    put(rays, WEIGHT, weight);
    weights = add(weights, weight);
    rest = mad(rest, mul(share, mul(doppler, doppler)), get(rays, MOMENT + ENERGY));
  }
  sphere = total(weights);
  temperature = Math.sqrt(Math.sqrt((total(rest) * unit) / sphere));
  return true;
}
