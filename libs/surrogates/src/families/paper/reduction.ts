// A model in principal components, which are its attachment: what else it keeps, and how it is run.
import { InputError } from '@ektlab/base';
import { createPredictor, type EngineName, type Predictor } from '@ektlab/networks';
import { z } from 'zod';
import type { Model, Scales } from '../../family/model.js';
import { coordinatesIn, type Basis } from './basis.js';

interface Reduction extends Basis {
  readonly scales: Scales;
  /** The rate, in units of T, at which the part of a state outside the components decays. */
  readonly pull: number;
}

const detailsSchema = z.object({
  emphasis: z.array(z.number().positive()).default([1]),
  pull: z.number().default(0),
});

/** Nothing for a model whose network works on the whole grid. */
export function reductionOf(model: Model): Reduction | undefined {
  const { attachment, details, scales, grid, network } = model;
  if (!attachment) return undefined;
  // An ensemble's models share their components, of which each takes the first ones.
  const length = network.spec.inputs * grid.p.length * grid.cosTheta.length * grid.phiCount;
  const { data } = detailsSchema.safeParse(details);
  if (data && scales && attachment.length >= length) {
    return { ...data, scales, components: attachment.subarray(0, length) };
  }
  throw new InputError('A model of the paper family is damaged. Restore it, or train it again.');
}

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
