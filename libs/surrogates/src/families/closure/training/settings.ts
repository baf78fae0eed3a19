// What a search may vary in a closure, beside the hyperparameters of every network.
import type { Plasma } from '@ektlab/grids';
import {
  initialNetwork,
  weightsByBlock,
  type Hyperparameters,
  type Network,
} from '@ektlab/networks';
import { range } from 'd3-array';
import { z } from 'zod';
import { BANDS } from '../../../../assembly/closure/layout.js';
import { shapeOf } from '../cell/closure.js';
import type { Design } from '../cell/design.js';

/**
 * Each set adds these to the one before it. A name that begins with a dot is taken for each species.
 * No ray sees its neighbours, so the peak of a narrow state does not diffuse as the solver's does.
 * Only the last sets have inputs that depend on the height of that peak.
 */
const CELL_INPUTS = {
  means: 'coupling size2 size4 .number .p2 hardness width quark.energy pressure',
  bands: 'power1 power3 hardness2 width2 .mass .hardNumber quark.quadrupole',
  pressures: 'softPressure hardPressure',
  peak: 'narrowness flatness .crowding',
};
const RAY_INPUTS = {
  own: '.hardness .width quark.portion quark.size slant energy2',
  bands: 'hardness2 hardness1',
  fine: 'fullness energy4',
  height: 'height',
  peak: 'gluon.size place',
};
const FROM_P2 = /width|p2|hard[NP]/;
const HARDEST_SEEN = 1.5;
/** In thermal units. */
const VEIL = 0.5;
/** The last layers start at this share of their usual size, so training begins at the linear rates. */
const FIRST_SAY = 0.01;

function namesOf<Name extends string>(sets: Record<Name, string>): [Name, ...Name[]] {
  return Object.keys(sets) as [Name, ...Name[]];
}

export const CLOSURE_SETTINGS = {
  cellHidden: z
    .array(z.int().min(1).max(256))
    .max(8)
    .optional()
    .describe(
      "For a closure: the width of each hidden layer of the cell's network. `hidden` is the rays'.",
    ),
  cellInputs: z
    .enum(namesOf(CELL_INPUTS))
    .optional()
    .describe("For a closure: what the cell's network sees. Each set holds those before it."),
  rayInputs: z
    .enum(namesOf(RAY_INPUTS))
    .optional()
    .describe("For a closure: what the rays' network sees. Each set holds those before it."),
  moments: z
    .literal([2, 3])
    .optional()
    .describe('For a closure: how many moments the networks see. With 2 they do not see p².'),
  lastBand: z
    .int()
    .min(0)
    .max(BANDS - 1)
    .optional()
    .describe("For a closure: the highest l to which the rays' network sends rates."),
};

const settingsSchema = z.object(CLOSURE_SETTINGS);

/** The design and the first weights of a new closure. */
export function newClosure(
  plasma: Plasma,
  given: Pick<Hyperparameters, 'hidden' | 'activation'>,
  seed: number,
): { design: Design; network: Network } {
  const { cellHidden = [64, 64], moments = 3, lastBand = 4, ...sets } = settingsSchema.parse(given);
  function inputsUpTo(all: Record<string, string>, last: string): string[] {
    return Object.values(all)
      .slice(0, Object.keys(all).indexOf(last) + 1)
      .flatMap((names) => names.split(' '))
      .filter((name) => moments === 3 || !FROM_P2.test(name))
      .filter((name) => plasma.species.length > 1 || !name.startsWith('quark.'))
      .flatMap((name) =>
        name.startsWith('.') ? plasma.species.map((each) => each.name + name) : name,
      );
  }
  const design = {
    cellInputs: inputsUpTo(CELL_INPUTS, sets.cellInputs ?? 'pressures'),
    rayInputs: inputsUpTo(RAY_INPUTS, sets.rayInputs ?? 'fine'),
    bands: range(lastBand + 1),
    hardestSeen: HARDEST_SEEN,
    veil: VEIL,
  };
  const { context, ...shape } = shapeOf(design, plasma);
  const network = initialNetwork(
    {
      ...shape,
      hidden: given.hidden,
      activation: given.activation,
      context: { ...context, hidden: cellHidden },
    },
    seed,
  );
  const blocks = weightsByBlock(network);
  for (const kind of ['matrix', 'bias']) {
    for (const name of [`${kind}${given.hidden.length}`, `context_${kind}${cellHidden.length}`]) {
      blocks[name].set(blocks[name].map((weight) => FIRST_SAY * weight));
    }
  }
  return { design, network };
}
