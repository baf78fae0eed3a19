// The statistical factors of a leg from a to b = a + ω: up = f_a (1 + f_b), down = f_b (1 + f_a).
//
// Two legs scatter at the net rate up₁ down₂ − down₁ up₂, which is unchanged if the same multiple
// of up is taken from each down. Entropic interpolation works with excess = down − e^(−βω) up,
// from the departure ξ − βp. Both vanish in equilibrium, so rounding stays relative to the signal.
import { ONE, powerExcess, wholePower } from './elementary';

export let entropic: bool = true;

/** β log₂e. The entropic table holds (βp − ξ) log₂e, and the linear one holds f. */
export let coldness: f32 = 0;

/** The least 1/(1 + f) in the state, which rounding must not undercut. */
const LEAST_VACANCY = memory.data(4, 4);

export function setInterpolation(isEntropic: bool, beta: f32, mostOccupancy: f32): void {
  entropic = isEntropic;
  coldness = beta * f32(Math.LOG2E);
  store<f32>(LEAST_VACANCY, f32(1) / (mostOccupancy + 1));
}

/**
 * Replaces the interpolated departures at `lower` and `upper` by weight × up and weight × excess.
 * For each end, `thermal` is e^(−βp) and `vacancy` is 1 − e^(−βp).
 */
// @inline
export function entropicFactors(
  lower: usize,
  upper: usize,
  weight: v128,
  thermalA: v128,
  thermalB: v128,
  vacancyA: v128,
  vacancyB: v128,
): void {
  const a = v128.load(lower);
  const b = v128.load(upper);
  const wholeA = inline.always(wholePower(a));
  const wholeB = inline.always(wholePower(b));
  const restA = f32x4.mul(wholeA, inline.always(powerExcess(a)));
  const restB = f32x4.mul(wholeB, inline.always(powerExcess(b)));
  const one = v128.load32_splat(ONE);
  const emptyA = f32x4.sub(vacancyA, f32x4.mul(thermalA, f32x4.add(f32x4.sub(wholeA, one), restA)));
  const emptyB = f32x4.sub(vacancyB, f32x4.mul(thermalB, f32x4.add(f32x4.sub(wholeB, one), restB)));
  const least = v128.load32_splat(LEAST_VACANCY);
  const scale = f32x4.div(weight, f32x4.mul(f32x4.pmax(emptyA, least), f32x4.pmax(emptyB, least)));
  const difference = f32x4.add(f32x4.sub(wholeB, wholeA), f32x4.sub(restB, restA));
  v128.store(lower, f32x4.mul(scale, f32x4.mul(thermalA, f32x4.add(wholeA, restA))));
  v128.store(upper, f32x4.mul(scale, f32x4.mul(thermalB, difference)));
}

/** Replaces the interpolated f at `lower` and `upper` by weight × up and weight × (down − up). */
// @inline
export function linearFactors(lower: usize, upper: usize, weight: v128): void {
  const a = v128.load(lower);
  const b = v128.load(upper);
  v128.store(lower, f32x4.mul(weight, f32x4.add(a, f32x4.mul(a, b))));
  v128.store(upper, f32x4.mul(weight, f32x4.sub(b, a)));
}
