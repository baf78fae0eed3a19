import { InputError } from '@ektlab/base';
import { knownAs, numbers, parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import { flavoursOption } from './arguments.js';
import { assertGridShape, gridFromNodes, withPlasma, type Grid } from './grid.js';
import { plasmaOf } from './plasma.js';

const gridOptions = z.strictObject({
  /** `[N]` is isotropic, `[NP, NC]` axially symmetric and `[NP, NC, NF]` has no symmetry. */
  shape: knownAs(numbers('[64] or [32, 25, 25]'), 'size', 'nodes', 'grid'),
  /** The scale of the defaults below; 1 unless given. */
  temperature: knownAs(z.number().positive(), 'T').default(1),
  /** 0.01 T on an isotropic grid, else 0.1 T. */
  pmin: z.number().optional(),
  /** 15 T. */
  pmax: z.number().optional(),
  /** Nodes are geometric in p + knee: 0.3 T on an isotropic grid, else 1 T. */
  knee: z.number().optional(),
  /** Nodes in cos θ are sinh(s u)/sinh(s) for uniform u; the default s = 0 is uniform. */
  equatorFocus: z.number().default(0),
  /** Flavours of massless quarks, from 0 to 6. With any, a state holds gluons and then quarks. */
  nf: flavoursOption.default(0),
});

/** A grid's numbers of nodes, its cutoffs, its spacing and its flavours of quarks. */
export type GridOptions = z.input<typeof gridOptions>;

function polarNodes(count: number, focus: number): number[] {
  if (count === 1) return [0];
  return Array.from({ length: count }, (_, j) => {
    const u = (2 * j - (count - 1)) / (count - 1);
    return focus === 0 ? u : Math.sinh(focus * u) / Math.sinh(focus);
  });
}

/** A grid with the paper's cutoffs, unless the options give others. */
export function createGrid(options: GridOptions): Grid {
  const { shape, temperature, equatorFocus, nf, ...momentumAxis } = parseOptions(
    'createGrid',
    gridOptions,
    options,
  );
  assertGridShape(shape);
  const [momenta, polar = 1, phiCount = 1] = shape;
  const {
    pmin = (polar === 1 ? 0.01 : 0.1) * temperature,
    pmax = 15 * temperature,
    knee = (polar === 1 ? 0.3 : 1) * temperature,
  } = momentumAxis;
  if (!(pmin > 0 && pmax > pmin && Number.isFinite(pmax))) {
    throw new InputError(`pmin is ${pmin} and pmax is ${pmax}. Choose 0 < pmin < pmax.`);
  }
  const ratio = (pmax + knee) / (pmin + knee);
  const p = Array.from(
    { length: momenta },
    (_, i) => (pmin + knee) * ratio ** (i / (momenta - 1)) - knee,
  );
  p[0] = pmin;
  p[momenta - 1] = pmax;
  const nodes = { p, cosTheta: polarNodes(polar, equatorFocus), phiCount };
  return gridFromNodes(withPlasma(nodes, plasmaOf(nf)));
}
