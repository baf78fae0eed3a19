import { planShards } from '@ektlab/datasets';
import { assertSize, gridFromNodes, type Grid } from '@ektlab/grids';
import { createPredictor, type EngineName, type Predictor } from '@ektlab/networks';
import type { DefaultSpace, GridFamily, LearnedKernel } from '../family/definition.js';
import type { Model } from '../family/model.js';
import { createEquilibriumFinder, type RelaxingState } from '../state/final-equilibrium.js';
import type { GridEncoding } from './encoding.js';
import { trainOnGrid } from './train.js';

/** The paper's search on an isotropic grid, where a state is one ray and any such network is dense. */
const ISOTROPIC_SPACE: DefaultSpace = {
  hidden: { choice: [16, 32, 64, 128, 192, 256, 384, 512], repeat: [1, 5] },
  learningRate: { float: [1e-4, 1e-2], log: true },
};

/** What sets apart a family whose network maps f to ∂f/∂t. */
interface GridNetwork extends Omit<
  GridFamily,
  | 'state'
  | 'planData'
  | 'shape'
  | 'rowsPerState'
  | 'train'
  | 'openKernel'
  | 'sketch'
  | 'defaultSpace'
> {
  readonly anisotropicSpace: DefaultSpace;
  readonly encoding: GridEncoding;
  /** For a family whose models are more than a network between the encoding's rows. */
  readonly train?: GridFamily['train'];
  readonly openPredictor?: (model: Model, engine?: EngineName) => Promise<Predictor>;
  /** What is done to the network's rate, in words for the sketch and as a change in place. */
  readonly constraints?: {
    readonly summary?: string;
    apply(rate: Float64Array, state: RelaxingState, model: Model, inelastic?: Float64Array): void;
  };
}

async function openKernel(
  { encoding, constraints, openPredictor }: GridNetwork,
  model: Model,
  grid: Grid,
  engine?: EngineName,
): Promise<LearnedKernel> {
  const encode = encoding.createEncoder(gridFromNodes(model.grid), grid, model.scales);
  const findEquilibrium = createEquilibriumFinder(grid);
  const predictor = await (openPredictor?.(model, engine) ??
    createPredictor(model.network, engine));
  const spares: Float32Array[] = [];

  async function rate(
    f: Float64Array,
    origin?: Float64Array,
    inelastic?: Float64Array,
  ): Promise<Float64Array> {
    assertSize(grid, f);
    const equilibrium = findEquilibrium(f);
    // A stepper's trial state may be unphysical. It rejects a step whose rate is not finite.
    if (!equilibrium) return new Float64Array(f.length).fill(NaN);
    const encoded = encode(f, equilibrium, spares.pop(), origin);
    const values = encoded.rate(await predictor.predict(encoded.inputs));
    spares.push(encoded.inputs);
    constraints?.apply(values, { grid, f, equilibrium }, model, inelastic);
    return values;
  }

  return { rate, close: () => predictor.close() };
}

/** The family of such networks, trained on the solver's labels of the usual states. */
export function defineGridFamily(network: GridNetwork): GridFamily {
  const { name, encoding, constraints, anisotropicSpace } = network;
  const treatment = constraints?.summary ? `${constraints.summary}, ` : '';
  return {
    ...network,
    state: 'grid',
    planData: planShards,
    defaultSpace: (isotropic) => (isotropic ? ISOTROPIC_SPACE : anisotropicSpace),
    shape: encoding.shape,
    rowsPerState: ({ rays }) => (encoding.rowPerRay ? rays : 1),
    train: network.train ?? ((options) => trainOnGrid(encoding, options)),
    openKernel: (model, grid, engine) => openKernel(network, model, grid, engine),
    sketch(kernel) {
      const symbol = kernel.startsWith('inelastic') ? 'C_{1↔2}' : 'C_{2↔2}';
      return {
        before: [{ symbol: 'f − f_{eq}', meaning: 'at rest, at T = 1' }],
        after: [
          { symbol, meaning: `learned, ${name} family` },
          { symbol: '∂f/∂t', meaning: `${treatment}with the other kernel` },
        ],
      };
    },
  };
}
