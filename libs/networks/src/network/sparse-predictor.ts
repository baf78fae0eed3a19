// For one row, a wide layer takes the time of reading its weights from memory. So the first and
// last layers of a pruned network are stored without their zeros, and the engine runs the rest.
import type { Engine } from '../engines/engine.js';
import { ACTIVATE } from './activations.js';
import { applyNetwork } from './forward.js';
import { blocksOf, nonzeroCount, type Network } from './network.js';
import { createSparseLayer, MOST_SPARSE_INPUTS } from './sparse-layer.js';

/** Smaller networks stay in the cache, where a dense product is quicker. */
const LEAST_WEIGHTS = 500_000;
const MOST_DENSITY = 0.35;

export function isWorthSparse({ spec, weights }: Network): boolean {
  return (
    spec.hidden.length > 0 &&
    !spec.linearSkip &&
    spec.inputs <= MOST_SPARSE_INPUTS &&
    weights.length >= LEAST_WEIGHTS &&
    nonzeroCount(weights) <= MOST_DENSITY * weights.length
  );
}

/** Predicts for one row at a time. */
export async function createSparsePredictor(
  { spec, weights }: Network,
  engine: Engine,
): Promise<{ predict(row: Float32Array): Promise<Float32Array>; close(): Promise<void> }> {
  const { hidden, activation } = spec;
  const blocks = blocksOf(spec);
  const [matrices, biases] = ['matrix', 'bias'].map((kind) =>
    blocks.filter((block) => block.kind === kind),
  );
  const [first, last] = [0, hidden.length].map((layer) => {
    const [matrix, bias] = [matrices[layer], biases[layer]];
    const kept = weights.subarray(matrix.start, matrix.end);
    const offsets = bias ? weights.subarray(bias.start, bias.end) : new Float32Array(spec.outputs);
    return createSparseLayer(kept, offsets);
  });
  const [inputs, outputs] = [hidden[0], hidden[hidden.length - 1]];
  const inner = {
    spec: { ...spec, inputs, outputs, hidden: hidden.slice(1, -1), anchored: false },
    weights: weights.subarray(biases[0].end, matrices[hidden.length].start),
  };
  const middle = await engine.compile({
    inputs: { z: ['batch', inputs] },
    compute(tf, { z }) {
      const { value } = ACTIVATE[activation](tf, z);
      if (hidden.length === 1) return { y: value };
      return { y: ACTIVATE[activation](tf, applyNetwork(tf, inner, value)).value };
    },
  });

  const lastHidden = async (row: Float32Array): Promise<Float32Array> =>
    (await middle.run({ z: first(row) })).y;
  // The last layer is linear, so g(x) − g(0) is that layer of the difference before it.
  const anchor = spec.anchored ? await lastHidden(new Float32Array(spec.inputs)) : undefined;

  return {
    async predict(row) {
      const values = await lastHidden(row);
      return last(anchor ? values.map((value, k) => value - anchor[k]) : values);
    },
    close: middle.close,
  };
}
