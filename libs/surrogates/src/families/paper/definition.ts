import type { DefaultSpace } from '../../family/default-space.js';
import { defineGridFamily } from '../../grid-network/define.js';
import { ISOTROPIC_SPACE } from '../../grid-network/isotropic-space.js';
import { conserveEnergy } from './conservation.js';
import { denseEncoding } from './encoding.js';
import { paperGraph } from './graph.js';
import { createDensePredictor } from './predictor.js';
import { settingsSchema } from './settings.js';
import { trainDense } from './train.js';

const ANISOTROPIC_SPACE: DefaultSpace = {
  hidden: { choice: [64, 128, 192, 256, 384, 512], repeat: [1, 3] },
  learningRate: { float: [1e-5, 3e-3], log: true },
  batchSize: 32,
  pruning: 'cubic',
  sparsity: { float: [0.5, 0.95] },
  pruningFrequency: { int: [1, 4] },
};

const EXPORT_STEPS = `\
1. Take each cell to its rest frame, with axes such that P_z ≤ P_y ≤ P_x.
2. Find the T of the grid's thermal state with the cell's energy, and sample f at T × \`p\`.
3. Multiply the outputs by T. To leave the rest frame, use that p ∂f/∂t is a Lorentz scalar.`;

/** The paper's networks: a dense one for each kernel. Each of its settings departs from the paper. */
export const paper = defineGridFamily({
  name: 'paper',
  inelastic: 'learned',
  anyGrid: false,
  negativeTail: true,
  reach: 1.3,
  settings: settingsSchema.shape,
  encoding: denseEncoding,
  train: trainDense,
  openPredictor: createDensePredictor,
  constraints: {
    apply: (rate, state, { attachment }) => attachment && conserveEnergy(rate, state),
  },
  defaultSpace: (isotropic) => (isotropic ? ISOTROPIC_SPACE : ANISOTROPIC_SPACE),
  graph: paperGraph,
  exportSteps: EXPORT_STEPS,
});
