import { createPredictor, type EngineName, type Predictor } from '@ektlab/networks';
import type { Model } from '../../family/model.js';
import { coordinatesIn } from './basis.js';

/**
 * From p³(f − f_eq) of one state to p³ ∂f/∂t. The components are the first and the last layer, in
 * factors. What they do not hold of the state is pulled back, like a displacement.
 */
export async function createDensePredictor(model: Model, engine?: EngineName): Promise<Predictor> {
  const { network, components, emphasis, scales, pull = 0 } = model;
  const predictor = await createPredictor(network, engine);
  if (!components || !scales) return predictor;
  const nodes = components.length / network.spec.inputs;
  const coordinates = coordinatesIn({ components, emphasis }, nodes);

  return {
    async predict(state) {
      const held = coordinates.of(state);
      const outputs = await predictor.predict(held.map((x, k) => x * scales.input[k]));
      const rate = coordinates.rowAt(outputs.map((y, k) => y / scales.output[k] + pull * held[k]));
      for (let node = 0; node < rate.length; node++) rate[node] -= pull * state[node];
      return rate;
    },
    close: predictor.close,
  };
}
