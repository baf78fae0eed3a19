// |M|²/(4λ² d_A) between the legs 1 and 2 of a batch, with Δψ = ψ₁ − ψ₂:
//
//   9 + 2𝒯 = 9 + 2 electric E₁²E₂² − 4 mixed E₁E₂σ₁σ₂ cos Δψ + magnetic σ₁²σ₂² (1 + cos 2Δψ)
//
// is a bilinear form in six harmonics of each leg: 1, σ², Eσ cos ψ, σ² cos 2ψ, Eσ sin ψ, σ² sin 2ψ.
// So sums over one side give every leg of the other all its partners at once. What is left,
// (t − u)²/s², lies in [0, 1] and does not factorise: each leg samples it with one partner.
import { multiplyAdd } from '../lanes';
import { ENERGY, SIGMA_COS, SIGMA_SIN } from './legs';
import { PER_LEG, PER_SIDE, SIDE } from './memory';

/** The harmonics after the first, one array over legs after another. */
export const HARMONICS = memory.data(5 * PER_LEG, 16);

/** The form's entries 00, 01 = 10, 11, 22 = 44 and 33 = 55. */
export const FORM = memory.data(20, 16);

/** SIDE × (t − u)²/s² between leg n of the first side and leg n + rotation of the second. */
export const REMAINDER = memory.data(PER_SIDE, 16);
export let rotation: i32 = 0;

/** Room for a side twice over, so that a rotated side is contiguous. */
const TWICE = memory.data(6 * PER_SIDE, 16);

export function setMatrixElement(
  q: f32,
  weight: f32,
  electric: f32,
  mixed: f32,
  magnetic: f32,
  partner: i32,
): void {
  const q2 = q * q;
  store<f32>(FORM, weight * (9 + 2 * electric * q2 * q2));
  store<f32>(FORM, weight * 2 * electric * q2, 4);
  store<f32>(FORM, weight * (2 * electric + magnetic), 8);
  store<f32>(FORM, weight * -4 * mixed, 12);
  store<f32>(FORM, weight * magnetic, 16);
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
  rotation = partner;
  setRemainder(q2, weight);
}

/** (t − u)/s = 1 − 4q²/(E₁E₂ + q² − σ₁σ₂ cos Δψ). */
function setRemainder(q2: f32, weight: f32): void {
  for (let at = 0; at < 2 * PER_SIDE; at += 16) {
    const leg = PER_SIDE + (at & (PER_SIDE - 1));
    v128.store(TWICE + at, v128.load(ENERGY + leg));
    v128.store(TWICE + at, v128.load(SIGMA_COS + leg), 2 * PER_SIDE);
    v128.store(TWICE + at, v128.load(SIGMA_SIN + leg), 4 * PER_SIDE);
  }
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
    const root = f32x4.sub(f32x4.splat(1), ratio);
    v128.store(REMAINDER + at, f32x4.mul(f32x4.mul(root, root), f32x4.splat(weight * f32(SIDE))));
  }
}

/** Applies the form to the sums of the first four harmonics, which lie `step` bytes apart. */
export function applyForm(sums: usize, step: usize): void {
  const plain = v128.load(sums);
  const squares = v128.load(sums + step);
  const crossed = v128.load32_splat(FORM, 4);
  v128.store(sums, multiplyAdd(v128.load32_splat(FORM), plain, f32x4.mul(crossed, squares)));
  v128.store(
    sums + step,
    multiplyAdd(v128.load32_splat(FORM, 8), squares, f32x4.mul(crossed, plain)),
  );
  v128.store(sums + 2 * step, f32x4.mul(v128.load(sums + 2 * step), v128.load32_splat(FORM, 12)));
  v128.store(sums + 3 * step, f32x4.mul(v128.load(sums + 3 * step), v128.load32_splat(FORM, 16)));
}
