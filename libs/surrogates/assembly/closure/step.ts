// Steps of the trapezoid rule, each in the frame that it starts in. The first stage is of second
// order in the linear rates. A second one follows where the networks' part changes enough to matter.
// Collisions in a very narrow cell are stiff, so a step that this stage changes much is taken again, shorter.
import { channels, end, first, harmonicsBelow, harmonicsIn, next } from './buffers';
import { matchFrame, meanDoppler, temperature } from './frame';
import { analyse, distance2, takeToRest } from './harmonics';
import { prepareImplicit, solveImplicit } from './implicit';
import { BANDS, ByChannel, CARRIED, CHANNELS, DOPPLER, ENERGY, HARMONICS } from './layout';
import { PROPOSED, RATE, Scalar, WEIGHT } from './layout';
import { limitChange, makeChange } from './limits';
import { project } from './products';
import { activity, computeRates, correctionActivity } from './rates';
import { div, get, mad, mul, put, rowAt, splat, sub } from './simd';
import { entry, LINE, ofChannel, scalar } from './tables';
import { pace } from './terms';

/** A step lasts at most this many relaxation times of shear. */
const LONGEST: f64 = 1;
/** A step moves at most this share of the energy between rays. */
const LARGEST_TURNOVER: f64 = 0.25;
/** In a step, the correction alone changes G by at most this share of its distance from equilibrium. */
const LARGEST_BEND: f64 = 1;
/** The second stage may add this share to the change of the stress, and this much however small that is. */
const LARGEST_IMPROVEMENT: f64 = 0.5;
const NEGLIGIBLE: f64 = 1e-4;
/** A cell that would need more has long reached equilibrium, or is all but a single beam. */
const MOST_STEPS = 128;
/** Where in a step the second stage takes the rates. Their curvature then cancels, as in Ralston's rule. */
const PROBE: f64 = 2.0 / 3;
/** What that stage adds is small, so only the bands that hold T^μν need their own damping. */
const LOW_BANDS = 3;

/** Takes the cell to its rest frame. False if it is empty, or holds no finite numbers. */
export function examine(): bool {
  if (!matchFrame()) return false;
  takeToRest();
  analyse(0);
  return distance2 < 1e30;
}

const stress = memory.data(<i32>LINE * (HARMONICS + 2), 64);

/** The size of the stress that these rows of channels hold, which is their energy with l = 2. */
function stressOf(rows: i32): f64 {
  const count = harmonicsIn(2);
  project(WEIGHT + harmonicsBelow(2), count, rows, channels, stress, LINE);
  let squares: f64 = 0;
  for (let harmonic = 0; harmonic < count; harmonic++) {
    let sum: f64 = 0;
    for (let channel = ENERGY; channel < channels; channel += CHANNELS) {
      sum += ofChannel(ByChannel.share, channel) * entry(stress, harmonic, channel);
    }
    squares += sum * sum;
  }
  return Math.sqrt(squares);
}

/**
 * Adds this share of what the trapezoid rule asks beyond `PROPOSED`, which `CHANGE` was made from.
 * Gives the stress of that, over the most that is allowed.
 */
function improve(step: f64, share: f64): f64 {
  const late = share / (2 * PROBE);
  for (let channel = 0; channel < channels; channel++) {
    let rays = first;
    do {
      const own = rowAt(rays, channel);
      const mean = div(mul(get(own, PROPOSED), splat(share / step)), get(rays, DOPPLER));
      put(own, CARRIED, sub(mul(get(own, RATE), splat(share - late)), mean));
    } while ((rays = next(rays)) < end);
  }
  analyse(PROBE);
  computeRates();
  addRows(RATE, CARRIED, RATE, late);
  solveImplicit(CARRIED, LOW_BANDS);
  addRows(PROPOSED, PROPOSED, CARRIED, 1);
  return stressOf(CARRIED) / (LARGEST_IMPROVEMENT * stressOf(PROPOSED) + NEGLIGIBLE);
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
  /** What the last second stage allows. */
  let longest = Infinity;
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
    // However stiff the networks are, the steps that are left must reach the end.
    const forError = min(duration / longest, <f64>(MOST_STEPS - steps) / 2);
    const count = max(Math.ceil(max(needed, forError)), 1);
    const step = (duration * temperature) / count;
    prepareImplicit(step);
    solveImplicit(PROPOSED, BANDS);
    if (!limitChange()) break;
    const error = (bend + decay * abs(Mathf.log(<f32>pace))) / count;
    // The second stage fades in, so that a cell's result has no jump.
    const share = min(error / tolerance - 1, 1);
    if (share > 0) {
      const excess = improve(step, share);
      evaluations++;
      longest = (duration / count) * max(min(0.7 / excess, 2), 0.25);
      if (excess > 1 && count < (MOST_STEPS - steps) / 2) {
        if (examine()) continue;
        break;
      }
      if (!limitChange()) break;
    }
    makeChange();
    duration -= duration / count;
    if (count == 1 || !examine()) break;
  }
  return evaluations;
}
