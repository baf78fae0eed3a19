// |M|²/(4λ² d_A) between the legs 1 and 2 of a batch, over the product of their charges, is
//
//   pole + constant + linear y + quadratic y²,   y = (t − u)/s.
//
// With Δψ = ψ₁ − ψ₂ and W = E₁E₂ − σ₁σ₂ cos Δψ, s and −u are (1 − x²)(W ± q²)/2. The pole of
//
//   gluon exchange is 2𝒯 = 2 electric E₁²E₂² − 4 mixed E₁E₂σ₁σ₂ cos Δψ + magnetic σ₁²σ₂² (1 + cos 2Δψ),
//   quark exchange is (W + screened q²)/2(q² + ξ_q² m_q²).
//
// Each is a bilinear form in 1 and a few harmonics of each leg: σ², Eσ cos ψ, σ² cos 2ψ, Eσ sin ψ
// and σ² sin 2ψ, or E, σ cos ψ and σ sin ψ. So sums over one side give every leg of the other all
// its partners at once. y lies in [−1, 1] and does not factorise: each leg samples it with one partner.
import { multiplyAdd } from '../lanes';
import {
  CONSTANT,
  GLUON_EXCHANGE,
  LINEAR,
  PAIRS,
  QUADRATIC,
  QUARK_EXCHANGE,
  SCREENED,
  termOf,
} from './couplings';
import { species } from './grid';
import { ENERGY, SIGMA_COS, SIGMA_SIN } from './legs';
import { PER_LEG, PER_SIDE, SIDE } from './memory';

/** The harmonics of gluon exchange, one array over legs after another. */
export const HARMONICS = memory.data(5 * PER_LEG, 16);

/** For each exchange, its form: the entries below, for two legs whose lower ends are gluons. */
export const FORMS = memory.data(2 * 64, 16);
export const FORM: i32 = 64;

/** The diagonal, from the entry of 1. */
export const DIAGONAL: i32 = 0;

/** Between 1 and the first harmonic. */
export const CROSSED: i32 = 24;

/** What the entry of 1 gains for each lower end that is a quark, and what more if both are. */
export const EACH_QUARK: i32 = 28;
export const BOTH_QUARKS: i32 = 32;

/** For each pair, SIDE × its terms in y between leg n of one side and n + rotation of the other. */
export const REMAINDERS = memory.data(PAIRS * PER_SIDE, 16);
export let rotation: i32 = 0;

/** Room for a side twice over, so that a rotated side is contiguous. */
const TWICE = memory.data(6 * PER_SIDE, 16);

/** `quark` is 1/(q² + ξ_q² m_q²). */
export function setMatrixElement(
  q: f32,
  weight: f32,
  electric: f32,
  mixed: f32,
  magnetic: f32,
  quark: f32,
  partner: i32,
): void {
  const q2 = q * q;
  const constant = termOf(0, CONSTANT);
  store<f32>(FORMS, weight * (constant + 2 * electric * q2 * q2), DIAGONAL);
  store<f32>(FORMS, weight * (2 * electric + magnetic), DIAGONAL + 4);
  store<f32>(FORMS, weight * -4 * mixed, DIAGONAL + 8);
  store<f32>(FORMS, weight * magnetic, DIAGONAL + 12);
  store<f32>(FORMS, weight * -4 * mixed, DIAGONAL + 16);
  store<f32>(FORMS, weight * magnetic, DIAGONAL + 20);
  store<f32>(FORMS, weight * 2 * electric * q2, CROSSED);
  setHarmonics();
  if (species > 1) setQuarkEntries(q2, weight, quark / 2);
  rotation = partner;
  setRemainders(q2, weight);
}

function setHarmonics(): void {
  for (let at = 0; at < PER_LEG; at += 16) {
    const energy = v128.load(ENERGY + at);
    const cos = v128.load(SIGMA_COS + at);
    const sin = v128.load(SIGMA_SIN + at);
    const cos2 = f32x4.mul(cos, cos);
    const sin2 = f32x4.mul(sin, sin);
    v128.store(HARMONICS + at, f32x4.add(cos2, sin2));
    v128.store(HARMONICS + at, f32x4.mul(energy, cos), PER_LEG);
    v128.store(HARMONICS + at, f32x4.sub(cos2, sin2), 2 * PER_LEG);
    v128.store(HARMONICS + at, f32x4.mul(energy, sin), 3 * PER_LEG);
    v128.store(HARMONICS + at, f32x4.mul(f32x4.add(cos, cos), sin), 4 * PER_LEG);
  }
}

// @inline
function constantOf(pair: i32, screened: f32): f32 {
  return termOf(pair, CONSTANT) + screened * termOf(pair, SCREENED);
}

/** The form of quark exchange, and what quarks add to each form. */
function setQuarkEntries(q2: f32, weight: f32, pole: f32): void {
  const screened = q2 * pole;
  store<f32>(FORMS + FORM, weight * constantOf(3 * QUARK_EXCHANGE, screened), DIAGONAL);
  store<f32>(FORMS + FORM, weight * pole, DIAGONAL + 4);
  store<f32>(FORMS + FORM, -weight * pole, DIAGONAL + 8);
  store<f32>(FORMS + FORM, -weight * pole, DIAGONAL + 12);
  for (let exchange = GLUON_EXCHANGE; exchange <= QUARK_EXCHANGE; exchange++) {
    const none = constantOf(3 * exchange, screened);
    const each = constantOf(3 * exchange + 1, screened) - none;
    const both = constantOf(3 * exchange + 2, screened) - none - 2 * each;
    store<f32>(FORMS + FORM * exchange, weight * each, EACH_QUARK);
    store<f32>(FORMS + FORM * exchange, weight * both, BOTH_QUARKS);
  }
}

/** y = 1 − 4q²/(W + q²). */
function setRemainders(q2: f32, weight: f32): void {
  for (let at = 0; at < 2 * PER_SIDE; at += 16) {
    const leg = PER_SIDE + (at & (PER_SIDE - 1));
    v128.store(TWICE + at, v128.load(ENERGY + leg));
    v128.store(TWICE + at, v128.load(SIGMA_COS + leg), 2 * PER_SIDE);
    v128.store(TWICE + at, v128.load(SIGMA_SIN + leg), 4 * PER_SIDE);
  }
  const pairs = species > 1 ? PAIRS : 1;
  const scale = f32x4.splat(weight * f32(SIDE));
  for (let at = 0; at < PER_SIDE; at += 16) {
    const other = TWICE + 4 * rotation + at;
    const across = multiplyAdd(
      v128.load(SIGMA_COS + at),
      v128.load(other, 2 * PER_SIDE),
      f32x4.mul(v128.load(SIGMA_SIN + at), v128.load(other, 4 * PER_SIDE)),
    );
    const s = f32x4.sub(
      multiplyAdd(v128.load(ENERGY + at), v128.load(other), f32x4.splat(q2)),
      across,
    );
    const ratio = f32x4.div(f32x4.splat(4 * q2), f32x4.pmax(s, f32x4.splat(2 * q2)));
    const y = f32x4.sub(f32x4.splat(1), ratio);
    for (let pair = 0; pair < pairs; pair++) {
      const quadratic = f32x4.splat(termOf(pair, QUADRATIC));
      const slope = multiplyAdd(quadratic, y, f32x4.splat(termOf(pair, LINEAR)));
      v128.store(REMAINDERS + pair * PER_SIDE + at, f32x4.mul(f32x4.mul(slope, y), scale));
    }
  }
}
