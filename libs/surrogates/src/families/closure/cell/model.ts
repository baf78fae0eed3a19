import { InputError } from '@ektlab/base';
import { z } from 'zod';
import type { Model } from '../../../family/model.js';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import { CLOSURE_SHAPE, DEGREES, type Closure } from './closure.js';
import { CELL_DESCRIPTOR_NAMES, type CellRange } from './range.js';

const detailsSchema = z.object({
  linear: z.array(z.array(z.number()).length(CHANNELS ** 2)).length(DEGREES.length),
  /** What the cells of its training spanned. */
  cells: z.record(z.enum(CELL_DESCRIPTOR_NAMES), z.tuple([z.number(), z.number()])),
});

export function closureOf({ details, network }: Model): Closure & { readonly cells: CellRange } {
  const { data } = detailsSchema.safeParse(details);
  const { inputs, outputs } = network.spec;
  if (data && inputs === CLOSURE_SHAPE.inputs && outputs === CLOSURE_SHAPE.outputs) {
    return { ...data, network };
  }
  throw new InputError('A model of the closure is damaged. Restore it, or train it again.');
}
