// The statistical factors of a leg from a to b = a + ω: up = f_a (1 ± f_b), down = f_b (1 ± f_a),
// where each end has its own species.
//
// Two legs scatter at the net rate up₁ down₂ − down₁ up₂, which is unchanged if the same multiple
// of up is taken from each down. Entropic interpolation works with excess = down − e^(−βω) up,
// from the departure ξ − βp. Both vanish in equilibrium, so rounding stays relative to the signal.
import { multiplyAdd } from '../lanes';
import { CHARGES, KINDS } from './couplings';
import { ONE, powerExcess, wholePower } from './elementary';
import { entropic, LEAST_VACANCY } from './grid';
import { THERMAL, VACANCY, WEIGHT } from './legs';
import { PER_LEG } from './memory';
import { ofLegs, vectorAt, VECTORS } from './vectors';

/** The room for a species' values at all points, or for the two factors of a kind. */
export const BOTH: i32 = 2 * VECTORS;

/** For each kind, every leg's up and then every leg's excess, times its weight and its charge. */
export const FACTORS = memory.data(KINDS * BOTH, 64);

// @inline
function weightOf<T>(kind: i32, at: usize): v128 {
  const weight = ofLegs<T>(WEIGHT + at);
  // Charges are in units of the gluon's.
  return kind == 0 ? weight : f32x4.mul(weight, v128.load32_splat(CHARGES + 4 * kind));
}

/** 1/(1 + f) = 1 − e^(−ξ) of the gluons at point `at`, where e^(βp − ξ) = whole + rest. */
// @inline
function boseEmptiness<T>(at: usize, thermal: v128, whole: v128, rest: v128): v128 {
  const growth = f32x4.add(f32x4.sub(whole, v128.load32_splat(ONE)), rest);
  const empty = f32x4.sub(ofLegs<T>(VACANCY + at), f32x4.mul(thermal, growth));
  return f32x4.pmax(empty, v128.load32_splat(LEAST_VACANCY));
}

/** With z = e^(−ξ), `emptiness` is (1 ∓ z_a)(1 ∓ z_b), `fugacity` z_a and `gap` z_b − e^(−βω) z_a. */
// @inline
function setEntropic<T>(kind: i32, at: usize, emptiness: v128, fugacity: v128, gap: v128): void {
  const scale = f32x4.div(weightOf<T>(kind, at), emptiness);
  const out = FACTORS + kind * BOTH + vectorAt<T>(at);
  v128.store(out, f32x4.mul(scale, fugacity));
  v128.store(out, f32x4.mul(scale, gap), VECTORS);
}

// @inline
function gapOf(thermalB: v128, wholeA: v128, restA: v128, wholeB: v128, restB: v128): v128 {
  return f32x4.mul(thermalB, f32x4.add(f32x4.sub(wholeB, wholeA), f32x4.sub(restB, restA)));
}

/** Below, A and B are the gluons at the lower and upper end, and C and D are the quarks there. */
// @inline
function entropicFactors<T>(values: usize, at: usize, species: i32): void {
  const a = v128.load(values);
  const b = v128.load(values + vectorAt<T>(PER_LEG));
  const wholeA = inline.always(wholePower(a));
  const wholeB = inline.always(wholePower(b));
  const restA = f32x4.mul(wholeA, inline.always(powerExcess(a)));
  const restB = f32x4.mul(wholeB, inline.always(powerExcess(b)));
  const lower = ofLegs<T>(THERMAL + at);
  const upper = ofLegs<T>(THERMAL + PER_LEG + at);
  const emptyA = boseEmptiness<T>(at, lower, wholeA, restA);
  const emptyB = boseEmptiness<T>(PER_LEG + at, upper, wholeB, restB);
  const fugacityA = f32x4.mul(lower, f32x4.add(wholeA, restA));
  const gapAB = gapOf(upper, wholeA, restA, wholeB, restB);
  setEntropic<T>(0, at, f32x4.mul(emptyA, emptyB), fugacityA, gapAB);
  if (species == 1) return;

  const c = v128.load(values, BOTH);
  const d = v128.load(values + vectorAt<T>(PER_LEG), BOTH);
  const wholeC = inline.always(wholePower(c));
  const wholeD = inline.always(wholePower(d));
  const restC = f32x4.mul(wholeC, inline.always(powerExcess(c)));
  const restD = f32x4.mul(wholeD, inline.always(powerExcess(d)));
  const fugacityC = f32x4.mul(lower, f32x4.add(wholeC, restC));
  // 1/(1 − f) = 1 + e^(−ξ) cancels no digits.
  const emptyC = f32x4.add(fugacityC, v128.load32_splat(ONE));
  const emptyD = multiplyAdd(upper, f32x4.add(wholeD, restD), v128.load32_splat(ONE));
  const gapCD = gapOf(upper, wholeC, restC, wholeD, restD);
  setEntropic<T>(1, at, f32x4.mul(emptyC, emptyD), fugacityC, gapCD);
  const gapAD = gapOf(upper, wholeA, restA, wholeD, restD);
  setEntropic<T>(2, at, f32x4.mul(emptyA, emptyD), fugacityA, gapAD);
  const gapCB = gapOf(upper, wholeC, restC, wholeB, restB);
  setEntropic<T>(3, at, f32x4.mul(emptyC, emptyB), fugacityC, gapCB);
}

/** Here the excess is down − up. */
// @inline
function setLinear<T>(lower: i32, upper: i32, values: usize, at: usize): void {
  const kind = 2 * (lower ^ upper) + lower;
  const a = v128.load(values + lower * BOTH);
  const b = v128.load(values + upper * BOTH + vectorAt<T>(PER_LEG));
  const product = upper == 0 ? f32x4.mul(a, b) : f32x4.neg(f32x4.mul(a, b));
  let excess = f32x4.sub(b, a);
  if (lower != upper) excess = f32x4.sub(excess, f32x4.add(product, product));
  const weight = weightOf<T>(kind, at);
  const out = FACTORS + kind * BOTH + vectorAt<T>(at);
  v128.store(out, f32x4.mul(weight, f32x4.add(a, product)));
  v128.store(out, f32x4.mul(weight, excess), VECTORS);
}

/** Sets FACTORS from the interpolated `values`, which are vectors as [species][point]. */
// @inline
export function occupy<T>(values: usize, species: i32): void {
  if (entropic) {
    for (let at: usize = 0; at < usize(PER_LEG); at += sizeof<T>(), values += 16) {
      entropicFactors<T>(values, at, species);
    }
    return;
  }
  for (let at: usize = 0; at < usize(PER_LEG); at += sizeof<T>(), values += 16) {
    setLinear<T>(0, 0, values, at);
    if (species == 1) continue;
    setLinear<T>(1, 1, values, at);
    setLinear<T>(0, 1, values, at);
    setLinear<T>(1, 0, values, at);
  }
}
