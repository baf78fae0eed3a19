import type { Tensor } from '@tensorflow/tfjs-core';
import type { Tf } from '../engines/engine.js';
import { ACTIVATE } from './activations.js';
import { blocksOf, type Network, type NetworkSpec } from './network.js';

/** A tensor for each block of a network, by the block's name. */
export type Blocks = Readonly<Record<string, Tensor>>;

export interface Pass {
  readonly output: Tensor;
  /** The gradient of a loss for each block, from its gradient for `output`. */
  backward(gradient: Tensor): Blocks;
}

/** Products are of explicit transposes: matMul's own flags are ten times slower in WebAssembly. */
export function outerSum(tf: Tf, inputs: Tensor, gradient: Tensor): Tensor {
  return tf.matMul(tf.transpose(inputs), gradient);
}

function layersPass(tf: Tf, spec: NetworkSpec, blocks: Blocks, x: Tensor): Pass {
  const last = spec.hidden.length;
  const inputs = [x];
  const slopes: (() => Tensor)[] = [];

  function affine(layer: number): Tensor {
    const matrix = blocks[`matrix${layer}`];
    const product = matrix ? tf.matMul(inputs[layer], matrix) : inputs[layer];
    return `bias${layer}` in blocks ? tf.add(product, blocks[`bias${layer}`]) : product;
  }

  for (let layer = 0; layer < last; layer++) {
    const { value, slope } = ACTIVATE[spec.activation](tf, affine(layer));
    inputs.push(value);
    slopes.push(slope);
  }

  function backward(gradient: Tensor): Blocks {
    const gradients: Record<string, Tensor> = {};
    let delta = gradient;
    for (let layer = last; layer >= 0; layer--) {
      const matrix = blocks[`matrix${layer}`];
      if (matrix) gradients[`matrix${layer}`] = outerSum(tf, inputs[layer], delta);
      else if (layer === 0) gradients.x = spec.anchored ? tf.slice(delta, [1, 0], [-1, -1]) : delta;
      if (`bias${layer}` in blocks) gradients[`bias${layer}`] = tf.sum(delta, 0, true);
      if (layer === 0) break;
      const upstream = matrix ? tf.matMul(delta, tf.transpose(matrix)) : delta;
      delta = tf.mul(upstream, slopes[layer - 1]());
    }
    return gradients;
  }

  return { output: affine(last), backward };
}

/** g(x) − g(0). A row of zeros goes through the layers with the batch, so the weights are read once. */
function anchoredPass(tf: Tf, spec: NetworkSpec, blocks: Blocks, x: Tensor): Pass {
  const withOrigin = tf.concat([tf.zeros([1, x.shape[1] ?? 0]), x]);
  const { output, backward } = layersPass(tf, spec, blocks, withOrigin);
  return {
    output: tf.sub(tf.slice(output, [1, 0], [-1, -1]), tf.slice(output, [0, 0], [1, -1])),
    backward: (gradient) => backward(tf.concat([tf.neg(tf.sum(gradient, 0, true)), gradient])),
  };
}

/**
 * The network on the rows of `x`. If `blocks` lacks the first or the last matrix, that product is left
 * to the caller. Without the first, `backward` also gives the gradient for `x`.
 */
export function forward(tf: Tf, spec: NetworkSpec, blocks: Blocks, x: Tensor): Pass {
  const pass = (spec.anchored ? anchoredPass : layersPass)(tf, spec, blocks, x);
  if (!spec.linearSkip) return pass;
  return {
    output: tf.add(pass.output, tf.matMul(x, blocks.skip)),
    backward: (gradient) => ({ ...pass.backward(gradient), skip: outerSum(tf, x, gradient) }),
  };
}

/** The outputs of a trained network for `x`, of shape [rows, inputs], with its weights as constants. */
export function applyNetwork(tf: Tf, { spec, weights }: Network, x: Tensor): Tensor {
  const blocks = blocksOf(spec).map(({ name, kind, shape, start, end }) => [
    name,
    // onnxruntime fuses a bias into its product, and then the activation, only if it is a vector.
    tf.tensor(weights.subarray(start, end), kind === 'bias' ? [shape[1]] : shape),
  ]);
  const { output } = forward(tf, spec, Object.fromEntries(blocks), x);
  // A runtime may round equal rows differently, by their place in the batch. Zero must give zero.
  return spec.anchored ? tf.mul(output, tf.step(tf.sum(tf.abs(x), 1, true))) : output;
}
