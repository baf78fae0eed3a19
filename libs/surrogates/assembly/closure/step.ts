// Steps of the trapezoid rule, each in the frame that it starts in. The first stage is of second
// order in the linear rates. A second one follows where the networks' part changes enough to matter.
import { channels, end, first, next } from './buffers';
import { matchFrame, meanDoppler, temperature } from './frame';
import { analyse, distance2, say, takeToRest } from './harmonics';
import { prepareImplicit, solveImplicit } from './implicit';
import { CARRIED, DOPPLER, PROPOSED, RATE, Scalar } from './layout';
import { limitChange, makeChange } from './limits';
import { activity, computeRates, correctionActivity } from './rates';
import { div, get, mad, mul, put, rowAt, splat, sub } from './simd';
import { scalar } from './tables';
import { pace } from './terms';

/** A step lasts at most this many relaxation times of shear. */
let LONGEST: f64 = 1;
/** A step moves at most this share of the energy between rays. */
let LARGEST_TURNOVER: f64 = 0.6;
/** In a step, the correction alone changes G by at most this share of its distance from equilibrium. */
let LARGEST_BEND: f64 = 1;
/** A cell that would need more has long reached equilibrium, or is all but a single beam. */
const MOST_STEPS = 128;
export function tuneStep(a: f64, b: f64, c: f64): void {
  LONGEST = a;
  LARGEST_TURNOVER = b;
  LARGEST_BEND = c;
}
export let lastBend: f64 = 0;

/** Takes the cell to its rest frame. False if its T^ττ, as a T⁴, is not above `least` or not finite. */
export function examine(least: f64): bool {
  if (!matchFrame(least)) return false;
  takeToRest();
  analyse(false);
  return distance2 < 1e30;
}

/** Adds this share of what the trapezoid rule asks beyond `PROPOSED`, from the rates at the step's end. */
function improve(step: f64, share: f64): void {
  const half = splat(share / 2);
  for (let channel = 0; channel < channels; channel++) {
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      const mean = div(mul(get(own, PROPOSED), splat(share / step)), get(rays, DOPPLER));
      put(own, CARRIED, sub(mul(get(own, RATE), half), mean));
    } while ((rays = next(rays)) < end);
  }
  analyse(true);
  computeRates();
  addRows(RATE, CARRIED, RATE, share / 2);
  solveImplicit(CARRIED);
  addRows(PROPOSED, PROPOSED, CARRIED, 1);
}

/** For each channel, sets `to` to `rows` plus `factor` times `others`. */
function addRows(to: i32, rows: i32, others: i32, factor: f64): void {
  for (let channel = 0; channel < channels; channel++) {
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      put(own, to, mad(get(own, rows), get(own, others), splat(factor)));
    } while ((rays = next(rays)) < end);
  }
}

/**
 * Advances the examined cell by `duration` of laboratory time, and gives how often the networks have
 * run. One stage is enough if its error is about `tolerance` of the change, or less.
 */
export function collide(duration: f64, tolerance: f64): i32 {
  let evaluations = 0;
  for (let steps = 0; steps < MOST_STEPS && duration * temperature > 1e-20; steps++) {
    computeRates();
    evaluations++;
    const span = duration * temperature * meanDoppler;
    const decay = span * pace * scalar(Scalar.shearRate);
    const bend = (span * correctionActivity) / Math.sqrt(distance2 + 1e-12);
    const needed = max(
      max(decay / LONGEST, bend / LARGEST_BEND),
      (span * activity) / LARGEST_TURNOVER,
    );
    if (!(needed < Infinity)) break;
    const count = max(Math.ceil(needed), 1);
    const step = (duration * temperature) / count;
    prepareImplicit(step);
    solveImplicit(PROPOSED);
    if (!limitChange()) break;
    const error = (bend + decay * abs(Mathf.log(<f32>pace))) / count;
    lastBend = error;
    // The second stage fades in, so that a cell's result has no jump.
    const share = min(error / tolerance - 1, 1);
    if (share > 0) {
      improve(step, share);
      evaluations++;
      if (!limitChange()) break;
    }
    makeChange();
    duration -= duration / count;
    if (count == 1 || !examine(0)) break;
  }
  return evaluations;
}
