// The rest frame, matched on the rays themselves: the thermal state with β = u/T has the cell's
// T^μν u_ν when both are summed over these rays. So a moving thermal cell is found exactly.
import { end, first, next, units } from './buffers';
import { DOPPLER, ENERGY, MOMENT, SHARE, TERM, WEIGHT, X, Y } from './layout';
import { add, get, mad, mul, put, splat, sub, total } from './simd';
import { Tensor, Vector } from './tensor';

/** γ = 10. A faster cell is all but a single beam, and is treated in this frame. */
const FASTEST: f64 = 0.995;

export let temperature: f64 = 0;
export let gamma: f64 = 1;
export let ux: f64 = 0;
export let uy: f64 = 0;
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
  cell.sumOverRays(X);
  const energy = cell.tt;
  cell.mix(1 / energy, 0, cell);
  return energy;
}

function limitSpeed(): void {
  const excess = Math.sqrt(beta.x * beta.x + beta.y * beta.y) / (FASTEST * beta.t);
  if (excess <= 1) return;
  beta.x /= excess;
  beta.y /= excess;
}

/** The continuum's Landau frame, by power iteration. */
function guessFrame(): void {
  beta.t = 1;
  beta.x = beta.y = 0;
  for (let pass = 0; pass < 16; pass++) {
    const t = 1 / (1 - cell.tx * beta.x - cell.ty * beta.y);
    const x = (cell.tx - cell.xx * beta.x - cell.xy * beta.y) * t;
    beta.y = (cell.ty - cell.xy * beta.x - cell.yy * beta.y) * t;
    beta.x = x;
    limitSpeed();
  }
  const vx = beta.x;
  const vy = beta.y;
  const length2 = 1 - vx * vx - vy * vy;
  const flow = 1 - 2 * (cell.tx * vx + cell.ty * vy);
  const energy = (flow + cell.xx * vx * vx + 2 * cell.xy * vx * vy + cell.yy * vy * vy) / length2;
  beta.t = 1 / Math.sqrt(length2 * Math.sqrt(max(energy, 1e-6)));
  beta.x *= beta.t;
  beta.y *= beta.t;
}

/** t − x·n for four rays. */
// @inline
function along(rays: usize, t: v128, x: v128, y: v128): v128 {
  return sub(t, mad(mul(x, get(rays, X)), y, get(rays, Y)));
}

/** A step of Newton's method on the convex Σ share [M₃ (β·n)² + (β·n)⁻²]. Gives its relative size. */
function improveFrame(): f64 {
  const t = splat(beta.t);
  const x = splat(beta.x);
  const y = splat(beta.y);
  for (let rays = first; rays < end; rays = next(rays)) {
    const coldness = along(rays, t, x, y);
    const square = mul(coldness, coldness);
    put(rays, TERM, f32x4.div(get(rays, SHARE), mul(square, square)));
  }
  // With Δ the thermal T^μν less the cell's, the slope is Δ β, and the curvature 3Δ + 4T.
  work.sumOverRays(X);
  work.mix(1, -1, cell);
  change.t = work.tt * beta.t - work.tx * beta.x - work.ty * beta.y;
  change.x = work.tx * beta.t - work.xx * beta.x - work.xy * beta.y;
  change.y = work.ty * beta.t - work.xy * beta.x - work.yy * beta.y;
  work.mix(3, 4, cell);
  work.solve(change);

  const size = (abs(change.t) + Math.sqrt(change.x * change.x + change.y * change.y)) / beta.t;
  if (!(size < 1e6)) return 0;
  const damping = min(1, 0.3 / size);
  beta.t += damping * change.t;
  beta.x -= damping * change.x;
  beta.y -= damping * change.y;
  limitSpeed();
  return size / (1 - Math.sqrt(beta.x * beta.x + beta.y * beta.y) / beta.t);
}

/** Finds the frame, and each ray's `DOPPLER` and `WEIGHT`. False if the cell is empty. */
export function matchFrame(): bool {
  const unit = units.at(0, ENERGY);
  const energy = sumTensor() * unit;
  if (!(energy > 1e-24 && energy < 1e24)) return false;
  guessFrame();
  for (let pass = 0; pass < 8; pass++) if (improveFrame() < 5e-4) break;

  const length = Math.sqrt(beta.t * beta.t - beta.x * beta.x - beta.y * beta.y);
  gamma = beta.t / length;
  ux = beta.x / length;
  uy = beta.y / length;
  const t = splat(gamma);
  const x = splat(ux);
  const y = splat(uy);
  let weights = splat(0);
  let rest = weights;
  for (let rays = first; rays < end; rays = next(rays)) {
    const doppler = along(rays, t, x, y);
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
