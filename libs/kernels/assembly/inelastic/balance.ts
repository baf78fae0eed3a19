// Loss less gain of one reaction, f_p (1 ± f_k)(1 ± f_p′) − f_k f_p′ (1 ± f_p). `parentOnNode` is 1
// if `node` is at p and `between` at p′, and 0 the other way round. Signs are those of 1 ± f, and
// are not read unless the reaction may have `fermions`.
import { exp2m1Single, exp2PlusSingle } from '../entropic';

// @inline
export function isSet(flag: v128): v128 {
  return f32x4.gt(flag, f32x4.splat(0));
}

/** The gain's factor for the leg between two nodes: a daughter's f, or the parent's 1 ± f. */
// @inline
export function factorAt(xi: v128, parentOnNode: v128, sign: v128, fermions: bool): v128 {
  const one = f32x4.splat(1);
  const isParent = f32x4.sub(one, parentOnNode);
  if (!fermions) return f32x4.add(f32x4.div(one, exp2m1Single(xi)), isParent);
  // A fermion's 1 − f is its f at −ξ, which loses no digits.
  const mirror = v128.bitselect(one, sign, isSet(parentOnNode));
  const f = f32x4.div(one, exp2PlusSingle(f32x4.mul(mirror, xi), f32x4.neg(sign)));
  return f32x4.add(f, v128.and(isParent, isSet(sign)));
}

/** The gain, from its three factors, times e^Δ − 1, where `imbalance` is Δ = ξ_k + ξ_p′ − ξ_p. */
// @inline
export function entropicBalance(soft: v128, node: v128, between: v128, imbalance: v128): v128 {
  return f32x4.mul(f32x4.mul(f32x4.mul(exp2m1Single(imbalance), soft), between), node);
}

/** Multiplied out, it is f_k (±f_p − f_p′) + f_p (1 ± f_p′). */
// @inline
export function linearBalance(
  soft: v128,
  node: v128,
  between: v128,
  parentOnNode: v128,
  softSign: v128,
  betweenSign: v128,
  fermions: bool,
): v128 {
  const onNode = isSet(parentOnNode);
  const parent = v128.bitselect(node, between, onNode);
  const hard = v128.bitselect(between, node, onNode);
  const hardSign = v128.bitselect(betweenSign, f32x4.mul(softSign, betweenSign), onNode);
  return f32x4.add(
    f32x4.mul(soft, f32x4.sub(fermions ? f32x4.mul(softSign, parent) : parent, hard)),
    f32x4.mul(parent, f32x4.add(fermions ? f32x4.mul(hardSign, hard) : hard, f32x4.splat(1))),
  );
}
