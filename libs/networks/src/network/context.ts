// A network with a context: a second network sees what a group of rows has in common, and tunes the
// first for that group. So most of the weights cost nothing for each row.
import type { GradSaveFunc, Tensor } from '@tensorflow/tfjs-core';
import type { Tf } from '../engines/engine.js';
import { ACTIVATE, type Activation } from './activations.js';
import { forward, type Blocks } from './forward.js';
import { contextSpec, IN_CONTEXT, weightCount, type Network, type NetworkSpec } from './network.js';

function requiredContext(spec: NetworkSpec): NetworkSpec {
  const context = contextSpec(spec);
  if (!context) throw new Error('This network has no context.');
  return context;
}

/** The two as plain networks, on views of the weights. `contextSpec` has the order of the context's outputs. */
export function splitContext({ spec, weights }: Network): Record<'context' | 'main', Network> {
  const context = requiredContext(spec);
  const end = weights.length - weightCount(context);
  return {
    main: { spec: { ...spec, context: undefined }, weights: weights.subarray(0, end) },
    context: { spec: context, weights: weights.subarray(end) },
  };
}

/** `pullBack` then takes the activation's own slope, in place of going back through each of its operations. */
function activated(tf: Tf, activation: Activation, values: Tensor): Tensor {
  return tf.customGrad((z, save) => {
    (save as GradSaveFunc)([z as Tensor]);
    return {
      value: ACTIVATE[activation](tf, z as Tensor).value,
      gradFunc: (dy: Tensor, [saved]: Tensor[]) =>
        tf.mul(dy, ACTIVATE[activation](tf, saved).slope()),
    };
  })(values);
}

/**
 * `shared` is [group][input], and `own` is [group][input][row]. Gives the outputs as [group][output][row],
 * and the context's further outputs as [group][output].
 */
export function applyInContext(
  tf: Tf,
  { spec, blocks }: { spec: NetworkSpec; blocks: Blocks },
  { shared, own }: Record<'shared' | 'own', Tensor>,
): Record<'outputs' | 'further', Tensor> {
  const inContext = Object.entries(blocks)
    .filter(([name]) => name.startsWith(IN_CONTEXT))
    .map(([name, block]) => [name.slice(IN_CONTEXT.length), block]);
  const { output } = forward(tf, requiredContext(spec), Object.fromEntries(inContext), shared);
  let taken = 0;
  const take = (count: number): Tensor =>
    tf.slice(output, [0, (taken += count) - count], [-1, count]);
  let values = own;
  for (const [layer, width] of [...spec.hidden, spec.outputs].entries()) {
    const isLast = layer === spec.hidden.length;
    const inputs = spec.hidden[layer - 1];
    let matrix = tf.reshape(tf.transpose(blocks[`matrix${layer}`]), [1, width, -1]);
    let bias = blocks[`bias${layer}`];
    if (layer === 0) bias = tf.add(bias, take(width));
    else if (isLast) matrix = tf.mul(matrix, tf.reshape(tf.add(take(inputs), 1), [-1, 1, inputs]));
    values = tf.add(tf.matMul(matrix, values), tf.reshape(bias, [-1, width, 1]));
    if (!isLast) values = activated(tf, spec.activation, values);
  }
  return { outputs: values, further: tf.slice(output, [0, taken], [-1, -1]) };
}
