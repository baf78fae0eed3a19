// Loss less gain of one reaction. `parentOnNode` is 1 if `node` is f_p, and 0 if it is f_p′.
import { exp2m1Single } from '../entropic';

/** f_p (1+f_k)(1+f_p′) − f_k f_p′ (1+f_p), as f_k f_p′ (1+f_p)(e^Δ − 1) with Δ = ξ_k + ξ_p′ − ξ_p. */
// @inline
export function entropicBalance(
  soft: v128,
  node: v128,
  xi: v128,
  imbalance: v128,
  parentOnNode: v128,
): v128 {
  const one = f32x4.splat(1);
  const between = f32x4.add(f32x4.div(one, exp2m1Single(xi)), f32x4.sub(one, parentOnNode));
  return f32x4.mul(
    f32x4.mul(f32x4.mul(exp2m1Single(imbalance), soft), between),
    f32x4.add(node, parentOnNode),
  );
}

/** The same, multiplied out: f_k (f_p − f_p′) + f_p (1 + f_p′). */
// @inline
export function linearBalance(soft: v128, node: v128, between: v128, parentOnNode: v128): v128 {
  const onNode = f32x4.gt(parentOnNode, f32x4.splat(0));
  const parent = v128.bitselect(node, between, onNode);
  const daughter = v128.bitselect(between, node, onNode);
  return f32x4.add(
    f32x4.mul(soft, f32x4.sub(parent, daughter)),
    f32x4.mul(parent, f32x4.add(daughter, f32x4.splat(1))),
  );
}
