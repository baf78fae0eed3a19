import { thermalState } from '@ektlab/grids';
import { applyNetwork } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import type { Model } from '../../family/model.js';
import { constant, type GraphState } from '../../graph/graph-state.js';
import type { Basis } from './basis.js';
import { reductionOf } from './reduction.js';

/** The cells' coordinates in some components, with those and their emphasis as tensors. */
type Projected = Record<'held' | 'basis' | 'factors', Tensor>;

/** For cells at T = 1, in their oriented rest frames. */
export function paperGraph({ tf, grid, f, p }: GraphState): (model: Model) => Tensor {
  const shape = [grid.p.length, grid.rays];
  const cubes = tf.mul(p, tf.square(p));
  const deviation = tf.sub(f, constant(tf, thermalState(grid, 1), [1, ...shape]));
  const inputs = tf.reshape(tf.mul(cubes, deviation), [-1, grid.size]);
  const shared = new Map<Float32Array, Projected>();

  /** Models with the same components have one copy of them in the graph. */
  function projectOn({ components, emphasis }: Basis): Projected {
    for (const [{ buffer, length }, known] of shared) {
      if (buffer === components.buffer && length === components.length) return known;
    }
    const basis = tf.tensor(components, [components.length / grid.size, grid.size]);
    const run = grid.size / emphasis.length;
    const ofNodes = Array.from({ length: grid.size }, (_, at) => emphasis[Math.floor(at / run)]);
    const factors = constant(tf, ofNodes, [1, grid.size]);
    const held = tf.matMul(tf.mul(inputs, factors), tf.transpose(basis));
    shared.set(components, { held, basis, factors });
    return { held, basis, factors };
  }

  function predict(model: Model): Tensor {
    const { network } = model;
    const reduction = reductionOf(model);
    if (!reduction) return applyNetwork(tf, network, inputs);
    const { scales, pull } = reduction;
    const { basis, factors, held } = projectOn(reduction);
    const [input, output] = [scales.input, scales.output].map((row) => tf.tensor([[...row]]));
    const learned = tf.div(applyNetwork(tf, network, tf.mul(held, input)), output);
    const inside = tf.matMul(tf.add(learned, tf.mul(held, pull)), basis);
    return tf.sub(tf.div(inside, factors), tf.mul(inputs, pull));
  }

  return (model) => tf.div(tf.reshape(predict(model), [-1, ...shape]), cubes);
}
