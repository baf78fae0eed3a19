import { createPredictor, type EngineName, type Predictor } from '@ektlab/networks';
import type { Model } from '../../family/model.js';
import { coordinatesIn } from './basis.js';
import { reductionOf } from './reduction.js';

/**
 * From p³(f − f_eq) of one state to p³ ∂f/∂t. The components are the first and the last layer, in
 * factors. What they do not hold of the state is pulled back, like a displacement.
 */
export async function createDensePredictor(model: Model, engine?: EngineName): Promise<Predictor> {
  const reduction = reductionOf(model);
  const predictor = await createPredictor(model.network, engine);
  if (!reduction) return predictor;
  const { components, scales, pull } = reduction;
  const coordinates = coordinatesIn(reduction, components.length / model.network.spec.inputs);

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
