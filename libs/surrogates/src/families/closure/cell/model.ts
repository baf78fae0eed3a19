import { InputError } from '@ektlab/base';
import { z } from 'zod';
import type { Model } from '../../../family/model.js';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import { CLOSURE_SHAPE, DEGREES, type Closure, type LinearRates } from './closure.js';
import { CELL_DESCRIPTOR_NAMES, type CellRange } from './range.js';

/** What a model of the closure holds beside its network. */
export interface ClosureDetails {
  readonly linear: LinearRates;
  /** What the cells of its training spanned. */
  readonly cells: CellRange;
}

const detailsSchema = z.object({
  linear: z.array(z.array(z.number()).length(CHANNELS ** 2)).length(DEGREES.length),
  cells: z.record(z.enum(CELL_DESCRIPTOR_NAMES), z.tuple([z.number(), z.number()])),
});

export function closureOf({ details, network }: Model): Closure & ClosureDetails {
  const { data } = detailsSchema.safeParse(details);
  const { inputs, outputs } = network.spec;
  if (data && inputs === CLOSURE_SHAPE.inputs && outputs === CLOSURE_SHAPE.outputs) {
    return { ...data, network };
  }
  throw new InputError('A model of the closure is damaged. Restore it, or train it again.');
}
