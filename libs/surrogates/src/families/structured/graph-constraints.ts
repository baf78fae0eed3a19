import type { Tensor } from '@tensorflow/tfjs-core';
import type { Model } from '../../family/model.js';
import { cellSum, constant, finalStateFactor, type GraphState } from '../../graph/graph-state.js';
import { directionsOf } from '../../state/directions.js';
import { shellTableOf } from '../../state/shells.js';
import { isBoundWithInelastic, rateBounds } from './constraints.js';

const TINY = 1e-30;
/** Stands for the largest f of a boson. */
const UNBOUNDED = 1e20;

/** The graph's form of `constrainRate`. It orthogonalises where that solves a linear system. */
export function graphConstraints(
  state: GraphState,
  model: Model,
  raw: Tensor,
  inelastic?: Tensor,
): Tensor {
  const { tf, grid, f, p, volume, sign, temperature, xi } = state;
  const bounds = rateBounds(model);
  const other = isBoundWithInelastic(model) ? inelastic : undefined;
  const pace = tf.add(tf.mul(tf.div(temperature, p), bounds.softLoss), bounds.flatLoss);
  const fastest = tf.mul(temperature, pace);
  let rate: Tensor = tf.maximum(
    raw,
    tf.neg(tf.add(tf.mul(fastest, f), other ? tf.relu(other) : 0)),
  );
  const fullest = shellTableOf(grid).sign.map((each) => (each < 0 ? 1 : UNBOUNDED));
  const room = tf.sub(constant(tf, fullest, [1, fullest.length, 1]), f);
  rate = tf.minimum(rate, tf.add(tf.mul(fastest, room), other ? tf.relu(tf.neg(other)) : 0));

  // Elastic collisions conserve sums over the cell, and splittings a sum along each ray.
  const elastic = model.target === 'elastic';
  const integral = (a: Tensor, b: Tensor): Tensor =>
    tf.sum(tf.mul(tf.mul(a, volume), b), elastic ? [1, 2] : [1], true);
  const momenta = directionsOf(grid).axes.map((axis) =>
    tf.mul(p, constant(tf, axis, [1, 1, grid.rays])),
  );
  let conserved: Tensor[] = elastic ? [tf.onesLike(p), p, ...momenta] : [p];

  const weight = tf.mul(tf.relu(f), tf.relu(finalStateFactor(tf, sign, f)));
  const deviation = tf.sub(xi, tf.div(p, temperature));
  let chi: Tensor = deviation;
  while (conserved.length > 0) {
    const [basis, ...later] = conserved;
    const weighted = tf.mul(weight, basis);
    const norm = tf.add(integral(weighted, basis), TINY);
    const without = (values: Tensor): Tensor =>
      tf.sub(values, tf.mul(basis, tf.div(integral(weighted, values), norm)));
    rate = tf.sub(rate, tf.mul(weighted, tf.div(integral(rate, basis), norm)));
    chi = without(chi);
    conserved = later.map(without);
  }

  const descent = tf.mul(weight, chi);
  const entropyRate = (values: Tensor): Tensor => cellSum(tf, tf.mul(tf.mul(values, volume), chi));
  // Splittings change the number, so their entropy is taken before χ loses its constant part.
  const beside = other ? cellSum(tf, tf.mul(tf.mul(other, volume), deviation)) : 0;
  const relaxation = tf.div(tf.add(entropyRate(rate), beside), tf.add(entropyRate(descent), TINY));
  const alpha = tf.relu(tf.sub(tf.mul(temperature, bounds.leastRelaxation), relaxation));
  return tf.add(rate, tf.mul(alpha, descent));
}
