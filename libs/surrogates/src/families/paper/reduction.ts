// What a model in principal components keeps beside its network. The components are its attachment.
import { InputError } from '@ektlab/base';
import { z } from 'zod';
import type { Model, Scales } from '../../family/model.js';
import type { Basis } from './basis.js';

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
