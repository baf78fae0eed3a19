// From the nodes to the two ends of each transition, and back. A `sign` is that of 1 ± f.
import { entropicBits, fermionBits, occupancyDouble } from '../entropic';
import {
  DOWN,
  firstTransition,
  FLOW,
  FLUX,
  FROM_CELL,
  FROM_FRACTION,
  plus,
  TO_CELL,
  TO_FRACTION,
  TRANSITION,
  transitionCount,
  UP,
  WIDTH,
} from './layout';

/** Within the ends of a transition: one species' f at a and at a + ω. */
const FROM: u32 = 0;
const TO: u32 = 16;
const ENDS: u32 = 32;

/** Replaces each f by log₂(1/f ± 1). */
export function toEntropic(values: u32, count: u32, sign: f64, floor: f64): void {
  const least = f64x2.splat(floor);
  for (let address = values; address < values + count * 8; address += 16) {
    const f = f64x2.pmax(v128.load(address), least);
    if (sign > 0) v128.store(address, entropicBits(f));
    else v128.store(address, fermionBits(f, f64x2.pmax(f64x2.sub(f64x2.splat(1), f), least)));
  }
}

// @inline
function interpolate(values: u32, cells: u32, fraction: v128): v128 {
  const first = v128.load(values + load<u32>(cells) * 8);
  const second = v128.load(values + load<u32>(cells, 8) * 8);
  const below = f64x2.shuffle(first, second, 0, 2);
  const above = f64x2.shuffle(first, second, 1, 3);
  return plus(below, fraction, f64x2.sub(above, below));
}

/** Sets the `ends` of a species from its `values` at the nodes. */
export function occupy(values: u32, sign: f64, entropic: bool, ends: u32): void {
  const signs = f64x2.splat(sign);
  const end = firstTransition + transitionCount * TRANSITION;
  for (let at = firstTransition; at < end; at += TRANSITION, ends += ENDS) {
    let from = interpolate(values, at + FROM_CELL, v128.load(at, FROM_FRACTION));
    let to = interpolate(values, at + TO_CELL, v128.load(at, TO_FRACTION));
    if (entropic) {
      from = occupancyDouble(from, signs);
      to = occupancyDouble(to, signs);
    }
    v128.store(ends, from, FROM);
    v128.store(ends, to, TO);
  }
}

/** Starts the `flows` of the kind whose species have the ends `lower` and `upper`. */
export function join(lower: u32, lowerSign: f64, upper: u32, upperSign: f64, flows: u32): void {
  const lowerSigns = f64x2.splat(lowerSign);
  const upperSigns = f64x2.splat(upperSign);
  const end = firstTransition + transitionCount * TRANSITION;
  for (let at = firstTransition; at < end; at += TRANSITION) {
    const width = v128.load(at, WIDTH);
    const from = v128.load(lower, FROM);
    const to = v128.load(upper, TO);
    const both = f64x2.mul(from, to);
    v128.store(flows, f64x2.mul(width, plus(from, upperSigns, both)), UP);
    v128.store(flows, f64x2.mul(width, plus(to, lowerSigns, both)), DOWN);
    lower += ENDS;
    upper += ENDS;
    flows += FLOW;
  }
}

// @inline
function addTo(address: u32, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** Each cell has a pair of its own, for its two nodes, so that no store straddles another. */
// @inline
function share(deposits: u32, cells: u32, fraction: v128, flux: v128): void {
  const above = f64x2.mul(flux, fraction);
  const below = f64x2.sub(flux, above);
  addTo(deposits + load<u32>(cells) * 16, f64x2.shuffle(below, above, 0, 2));
  addTo(deposits + load<u32>(cells, 8) * 16, f64x2.shuffle(below, above, 1, 3));
}

/** Moves the particles of a kind's `flows` from the cells `lower` to the cells `upper`. */
export function deposit(flows: u32, lower: u32, upper: u32): void {
  const end = firstTransition + transitionCount * TRANSITION;
  for (let at = firstTransition; at < end; at += TRANSITION, flows += FLOW) {
    const flux = v128.load(flows, FLUX);
    share(upper, at + TO_CELL, v128.load(at, TO_FRACTION), flux);
    share(lower, at + FROM_CELL, v128.load(at, FROM_FRACTION), f64x2.neg(flux));
  }
}
