import { InputError } from '@ektlab/base';
import { GLUON_PLASMA } from '@ektlab/grids';
import { z } from 'zod';
import { BANDS, MOST_SPECIES } from '../../../../assembly/closure/layout.js';
import type { CellRange, Model } from '../../../family/model.js';
import { POWERS } from './channels.js';
import { CLOSURE_SHAPE, DEGREES, shapeOf, type Closure } from './closure.js';
import { linearRatesAt } from './coupling.js';
import { FIRST_DESIGN, inputsOf } from './design.js';
import { withCellNetwork } from './one-network.js';

const linearSchema = z.array(z.array(z.number())).length(DEGREES.length);

const detailsSchema = z.object({
  /** The linear rates at ascending couplings. Before release 0.6.0 there was only `linear`, at the model's own. */
  nodes: z.array(z.object({ lambda: z.number().positive(), linear: linearSchema })).optional(),
  linear: linearSchema.optional(),
  design: z
    .object({
      cellInputs: z.array(z.string()),
      rayInputs: z.array(z.string()),
      bands: z.array(z.int().min(0).lt(BANDS)),
      hardestSeen: z.number().positive(),
      veil: z.number().nonnegative().default(0),
    })
    .optional(),
  /** What the cells of its training spanned. */
  cells: z.record(z.string(), z.tuple([z.number(), z.number()])),
});

function fits({ plasma, design, network: { spec } }: Omit<Closure, 'linear' | 'lambda'>): boolean {
  const known = inputsOf(plasma);
  const { context, ...shape } = shapeOf(design, plasma);
  return (
    plasma.species.length <= MOST_SPECIES &&
    design.cellInputs.every((name) => known.cellInputs.has(name)) &&
    design.rayInputs.every((name) => known.rayInputs.has(name)) &&
    design.bands.every((band, at) => at === 0 || band > design.bands[at - 1]) &&
    spec.inputs === shape.inputs &&
    spec.outputs === shape.outputs &&
    spec.context?.inputs === context.inputs &&
    spec.context.outputs === context.outputs
  );
}

/** A model's closure at one of its couplings. */
export function closureOf(
  { details, network: stored, grid: { plasma = GLUON_PLASMA }, physics }: Model,
  lambda = physics.lambda,
): Closure & { readonly cells: CellRange } {
  const { data } = detailsSchema.safeParse(details);
  const nodes = data?.linear ? [{ lambda: physics.lambda, linear: data.linear }] : data?.nodes;
  const entries = (POWERS.length * plasma.species.length) ** 2;
  const design = data?.design ?? FIRST_DESIGN;
  const { inputs, outputs } = stored.spec;
  const isOne =
    !data?.design && inputs === CLOSURE_SHAPE.inputs && outputs === CLOSURE_SHAPE.outputs;
  const network = isOne ? withCellNetwork(stored) : stored;
  if (
    !data ||
    !nodes?.length ||
    nodes.some(({ linear }) => linear.some(({ length }) => length !== entries)) ||
    !fits({ plasma, design, network })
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
  return { plasma, lambda, linear, design, network, cells: data.cells };
}
