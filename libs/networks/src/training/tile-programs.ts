// The parts of one step of training, for a network whose last matrix is cut into tiles.
import type { Program } from '../engines/engine.js';
import { forward, outerSum } from '../network/forward.js';
import { shapesOf, type Block, type NetworkSpec } from '../network/network.js';
import { rowLoss } from './rows.js';

/** The `values` of the last hidden layer, and the `product` with the first matrix. */
export function hiddenForward(spec: NetworkSpec, blocks: readonly Block[]): Program {
  return {
    inputs: { x: ['batch', spec.inputs], ...shapesOf(blocks) },
    compute(tf, { x, matrix0, ...inner }) {
      const product = tf.matMul(x, matrix0);
      return { product, values: forward(tf, spec, inner, product).output };
    },
  };
}

/** The gradients of `blocks`, from that for the values. With `product`, the costly layer is not run again. */
export function hiddenBackward(spec: NetworkSpec, [first, ...inner]: readonly Block[]): Program {
  return {
    inputs: {
      x: ['batch', spec.inputs],
      product: ['batch', first.shape[1]],
      delta: ['batch', spec.hidden[spec.hidden.length - 1]],
      ...shapesOf(inner),
    },
    compute(tf, { x, product, delta, ...blocks }) {
      const { x: upstream, ...gradients } = forward(tf, spec, blocks, product).backward(delta);
      const all = { ...gradients, matrix0: outerSum(tf, x, upstream) };
      return Object.fromEntries(Object.entries(all).map(([name, each]) => [`d_${name}`, each]));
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
