// The isotropic elastic kernel for two energy transfers at once, one in each lane. The equations
// are in src/elastic-isotropic/transitions.ts and weights.ts.
import { entropicBits, occupancyDouble } from '../entropic';

export { blendDouble as blend } from '../blend';

/** Within a transition, which has both lanes of each field side by side. */
const FROM_CELL: u32 = 0;
const TO_CELL: u32 = 8;
const FROM_FRACTION: u32 = 16;
const TO_FRACTION: u32 = 32;
const WIDTH: u32 = 48;
const SUM2: u32 = 64;
const INVERSE_SUM: u32 = 80;
const CONTACT: u32 = 96;
const TRANSITION: u32 = 144;

/** Within the scratch space of a transition. */
const UP: u32 = 0;
const DOWN: u32 = 16;
const FLUX: u32 = 32;
const SCRATCH: u32 = 48;

/** Within the weights of a transition: the coefficients of y² and of 1. */
const WEIGHTS: u32 = 32;

/** Replaces each f by log₂(1 + 1/f). */
export function toEntropic(values: u32, count: u32, floor: f64): void {
  for (let address = values; address < values + count * 8; address += 16) {
    v128.store(address, entropicBits(f64x2.pmax(v128.load(address), f64x2.splat(floor))));
  }
}

// @inline
function interpolate(values: u32, cells: u32, fraction: v128): v128 {
  const first = v128.load(values + load<u32>(cells) * 8);
  const second = v128.load(values + load<u32>(cells, 4) * 8);
  const below = f64x2.shuffle(first, second, 0, 2);
  const above = f64x2.shuffle(first, second, 1, 3);
  return f64x2.add(below, f64x2.mul(fraction, f64x2.sub(above, below)));
}

// @inline
function addTo(address: u32, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** Each cell has a pair of its own, for its two nodes, so that no store straddles another. */
// @inline
function deposit(deposits: u32, cells: u32, fraction: v128, flux: v128): void {
  const above = f64x2.mul(flux, fraction);
  const below = f64x2.sub(flux, above);
  addTo(deposits + load<u32>(cells) * 16, f64x2.shuffle(below, above, 0, 2));
  addTo(deposits + load<u32>(cells, 4) * 16, f64x2.shuffle(below, above, 1, 3));
}

// @inline
function plus(sum: v128, left: v128, right: v128): v128 {
  return f64x2.add(sum, f64x2.mul(left, right));
}

function occupy(transitions: u32, count: u32, values: u32, scratch: u32, entropic: bool): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = transitions + i * TRANSITION;
    let from = interpolate(values, at + FROM_CELL, v128.load(at, FROM_FRACTION));
    let to = interpolate(values, at + TO_CELL, v128.load(at, TO_FRACTION));
    if (entropic) {
      from = occupancyDouble(from);
      to = occupancyDouble(to);
    }
    const width = v128.load(at, WIDTH);
    v128.store(scratch + i * SCRATCH, f64x2.mul(width, plus(from, from, to)), UP);
    v128.store(scratch + i * SCRATCH, f64x2.mul(width, plus(to, from, to)), DOWN);
  }
}

/** Σ_b W(a, b) × the field `partner` of b, over the b before a, for which y is a's own. */
// @inline
function sumOverSofter(
  transitions: u32,
  count: u32,
  weights: u32,
  scratch: u32,
  partner: u32,
): void {
  let square = f64x2.splat(0);
  let constant = square;
  let first = square;
  let second = square;
  let third = square;
  for (let i: u32 = 0; i < count; i++) {
    const at = transitions + i * TRANSITION;
    const own = scratch + i * SCRATCH;
    const inverse = v128.load(at, INVERSE_SUM);
    const series = plus(constant, inverse, plus(first, inverse, plus(second, inverse, third)));
    gather(own, partner, plus(series, square, v128.load(at, SUM2)));
    const value = v128.load(own + partner);
    square = plus(square, value, v128.load(weights + i * WEIGHTS));
    constant = plus(constant, value, v128.load(weights + i * WEIGHTS, 16));
    first = plus(first, value, v128.load(at, CONTACT));
    second = plus(second, value, v128.load(at, CONTACT + 16));
    third = plus(third, value, v128.load(at, CONTACT + 32));
  }
}

/** The same over the b after a, for which the coefficients are a's own. */
// @inline
function sumOverHarder(
  transitions: u32,
  count: u32,
  weights: u32,
  scratch: u32,
  partner: u32,
): void {
  let square = f64x2.splat(0);
  let constant = square;
  let first = square;
  let second = square;
  let third = square;
  for (let i = <i32>count - 1; i >= 0; i--) {
    const at = transitions + i * TRANSITION;
    const own = scratch + i * SCRATCH;
    let sum = f64x2.mul(square, v128.load(weights + i * WEIGHTS));
    sum = plus(sum, constant, v128.load(weights + i * WEIGHTS, 16));
    sum = plus(sum, first, v128.load(at, CONTACT));
    sum = plus(sum, second, v128.load(at, CONTACT + 16));
    gather(own, partner, plus(sum, third, v128.load(at, CONTACT + 32)));
    const inverse = v128.load(at, INVERSE_SUM);
    let value = v128.load(own + partner);
    square = plus(square, value, v128.load(at, SUM2));
    constant = f64x2.add(constant, value);
    first = f64x2.add(first, (value = f64x2.mul(value, inverse)));
    second = f64x2.add(second, (value = f64x2.mul(value, inverse)));
    third = plus(third, value, inverse);
  }
}

/** A particle goes up when its partner comes down, and down when its partner goes up. */
// @inline
function gather(own: u32, partner: u32, sum: v128): void {
  const flux = v128.load(own, FLUX);
  if (partner == DOWN) v128.store(own, plus(flux, sum, v128.load(own, UP)), FLUX);
  else v128.store(own, f64x2.sub(flux, f64x2.mul(sum, v128.load(own, DOWN))), FLUX);
}

/** Adds the particles that `count` transitions move to `deposits`. */
export function scatter(
  transitions: u32,
  count: u32,
  weights: u32,
  values: u32,
  scratch: u32,
  deposits: u32,
  entropic: bool,
): void {
  memory.fill(scratch, 0, count * SCRATCH);
  occupy(transitions, count, values, scratch, entropic);
  sumOverSofter(transitions, count, weights, scratch, DOWN);
  sumOverHarder(transitions, count, weights, scratch, DOWN);
  sumOverSofter(transitions, count, weights, scratch, UP);
  sumOverHarder(transitions, count, weights, scratch, UP);
  for (let i: u32 = 0; i < count; i++) {
    const at = transitions + i * TRANSITION;
    const flux = v128.load(scratch + i * SCRATCH, FLUX);
    deposit(deposits, at + TO_CELL, v128.load(at, TO_FRACTION), flux);
    deposit(deposits, at + FROM_CELL, v128.load(at, FROM_FRACTION), f64x2.neg(flux));
  }
}
