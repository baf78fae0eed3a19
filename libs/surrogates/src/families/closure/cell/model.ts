import { InputError } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { z } from 'zod';
import type { CellRange, Model } from '../../../family/model.js';
import { POWERS } from './channels.js';
import { CLOSURE_SHAPE, DEGREES, type Closure } from './closure.js';
import { linearRatesAt } from './coupling.js';

const linearSchema = z.array(z.array(z.number())).length(DEGREES.length);

const detailsSchema = z.object({
  /** The linear rates at ascending couplings. Before release 0.6.0 there was only `linear`, at the model's own. */
  nodes: z.array(z.object({ lambda: z.number().positive(), linear: linearSchema })).optional(),
  linear: linearSchema.optional(),
  /** What the cells of its training spanned. */
  cells: z.record(z.string(), z.tuple([z.number(), z.number()])),
});

/** A model's closure at one of its couplings. */
export function closureOf(
  { details, network, grid: { plasma = GLUON_PLASMA }, physics }: Model,
  lambda = physics.lambda,
): Closure & { readonly cells: CellRange } {
  const { data } = detailsSchema.safeParse(details);
  const nodes = data?.linear ? [{ lambda: physics.lambda, linear: data.linear }] : data?.nodes;
  const entries = (POWERS.length * plasma.species.length) ** 2;
  const { inputs, outputs } = network.spec;
  if (
    !data ||
    !nodes?.length ||
    nodes.some(({ linear }) => linear.some(({ length }) => length !== entries)) ||
    inputs !== CLOSURE_SHAPE.inputs ||
    outputs !== CLOSURE_SHAPE.outputs
  ) {
    throw new InputError('A model of the closure is damaged. Restore it, or train it again.');
  }
  const [least, most] = [nodes[0].lambda, nodes[nodes.length - 1].lambda];
  if (!(lambda >= least && lambda <= most)) {
    const known = least < most ? `from ${least} to ${most}` : `= ${least}`;
    throw new InputError(
      `The closure was trained for λ ${known}, not ${lambda}. Keep to that, or train one with another physics.lambda.`,
    );
  }
  const linear = linearRatesAt(plasma, nodes, lambda);
  return { plasma, lambda, linear, network, cells: data.cells };
}
