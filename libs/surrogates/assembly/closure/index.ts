// Collisions in one cell, by the closure. docs/surrogate-method.md has the method.
import { advance } from './advance';
import { BLOCK, end, first } from './buffers';
import { gamma, matchFrame, temperature } from './frame';
import { analyse, distance2 } from './harmonics';
import { encodeBlock, zoom } from './inputs';
import { Layer } from './layers';
import { CHANNELS, EARLIER, MOMENT, RATE } from './layout';
import { linearRates, prepareLinearRates } from './linear';
import { computeRates } from './rates';
import { add, get, HALF, mul, put, ROW, rowAt, splat } from './simd';

export { amplitudes, deliver, matrices, receive, setRays, units } from './buffers';
export { addLayer, gate } from './correction';
export { gamma, temperature } from './frame';
export { energyDistance2, trust } from './harmonics';
export { cellInputs, encodeCell, zoom } from './inputs';
export { computeRates, entropy } from './rates';

/** A step moves at most this share of the energy between rays. */
const LARGEST_TURNOVER: f64 = 0.3;
/** A step that is this small a part of the longest one is good enough at first order. */
const SHORT_STEP: f64 = 0.02;
/** A cell that would need more has long reached equilibrium, or is all but a single beam. */
const MOST_STEPS = 128;

export function setWeight(layer: Layer, input: i32, output: i32, value: f64): void {
  layer.setWeight(input, output, value);
}

/** Takes the cell to its rest frame. False if it is empty, or holds no finite numbers. */
export function examine(): bool {
  if (!matchFrame()) return false;
  analyse();
  return distance2 < 1e30;
}

/** For training: the inputs of one block's rays, which follow `cellInputs`. */
export function encodeRays(block: i32): void {
  encodeBlock(first + BLOCK * block, zoom());
}

/** For training: fills `RATE` without the network. */
export function computeLinearRates(): void {
  prepareLinearRates();
  for (let block = first; block < end; block += BLOCK) {
    memory.copy(rowAt(block, RATE), linearRates(block), ROW * CHANNELS);
  }
}

function keepAsEarlier(): void {
  for (let block = first; block < end; block += BLOCK) {
    for (let at = block; at < rowAt(block, CHANNELS); at += HALF) put(at, EARLIER, get(at, MOMENT));
  }
}

function averageWithEarlier(): void {
  for (let block = first; block < end; block += BLOCK) {
    for (let at = block; at < rowAt(block, CHANNELS); at += HALF) {
      put(at, MOMENT, mul(add(get(at, MOMENT), get(at, EARLIER)), splat(0.5)));
    }
  }
}

/**
 * Advances the examined cell by `duration` of laboratory time. `longest` is the longest stable step
 * at rest and T = 1. Gives how often the network has run.
 */
export function collide(duration: f64, longest: f64): i32 {
  let evaluations = 0;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const activity = computeRates();
    evaluations++;
    const fastest = gamma + Math.sqrt(max(gamma * gamma - 1, 0));
    const needed = duration * temperature * max(fastest / longest, activity / LARGEST_TURNOVER);
    const step = duration / max(Math.ceil(needed), 1);
    keepAsEarlier();
    advance(step);
    if (needed > SHORT_STEP && examine()) {
      computeRates();
      evaluations++;
      advance(step);
      averageWithEarlier();
    }
    duration -= step;
    if (needed <= 1 || !examine()) break;
  }
  return evaluations;
}
