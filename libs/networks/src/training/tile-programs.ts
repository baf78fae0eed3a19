// The parts of one step of training, for a network whose first and last matrices are cut into tiles.
import type { Program } from '../engines/engine.js';
import { forward, outerSum } from '../network/forward.js';
import type { Block, NetworkSpec } from '../network/network.js';
import { rowLoss } from './rows.js';

/** Adds the share of `width` inputs to the `sum` that the first layer takes. */
export function inputTile({ hidden: [units] }: NetworkSpec, width: number): Program {
  return {
    inputs: { x: ['batch', width], matrix: [width, units], sum: ['batch', units] },
    compute: (tf, { x, matrix, sum }) => ({ total: tf.add(sum, tf.matMul(x, matrix)) }),
  };
}

/** The gradient for those inputs' rows of the first matrix, from the gradient `delta` for the sum. */
export function inputTileGradient({ hidden: [units] }: NetworkSpec, width: number): Program {
  return {
    inputs: { x: ['batch', width], delta: ['batch', units] },
    compute: (tf, { x, delta }) => ({ d_matrix: outerSum(tf, x, delta) }),
  };
}

/** From the first layer's sum to the last hidden layer's values; or, given their `delta`, back again. */
export function innerLayers(
  spec: NetworkSpec,
  inner: readonly Block[],
  backward: boolean,
): Program {
  const { hidden } = spec;
  return {
    inputs: {
      sum: ['batch', hidden[0]],
      ...(backward && { delta: ['batch', hidden[hidden.length - 1]] }),
      ...Object.fromEntries(inner.map(({ name, shape }) => [name, shape])),
    },
    compute(tf, { sum, delta, ...blocks }) {
      const pass = forward(tf, spec, blocks, sum);
      if (!backward) return { values: pass.output };
      return Object.fromEntries(
        Object.entries(pass.backward(delta)).map(([name, x]) => [`d_${name}`, x]),
      );
    },
  };
}

/** The error of `width` outputs and its gradients. That for the hidden `values` is added to `delta`. */
export function outputTile({ hidden }: NetworkSpec, width: number): Program {
  const units = hidden[hidden.length - 1];
  return {
    inputs: {
      values: ['batch', units],
      matrix: [units, width],
      bias: [1, width],
      targets: ['batch', width],
      weights: ['batch', 1],
      delta: ['batch', units],
    },
    compute(tf, { values, matrix, bias, targets, weights, delta }) {
      const output = tf.add(tf.matMul(values, matrix), bias);
      const { squaredError, gradient } = rowLoss(tf, { output, targets, weights });
      return {
        squaredError,
        d_matrix: outerSum(tf, values, gradient),
        d_bias: tf.sum(gradient, 0, true),
        total: tf.add(delta, tf.matMul(gradient, tf.transpose(matrix))),
      };
    },
  };
}
