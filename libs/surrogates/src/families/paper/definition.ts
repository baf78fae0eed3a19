import { defineGridFamily } from '../../grid-network/define.js';
import { conserveEnergy } from './conservation.js';
import { denseEncoding } from './encoding.js';
import { paperGraph } from './graph.js';
import { createDensePredictor } from './reduction.js';
import { settingsSchema } from './settings.js';
import { trainDense } from './train.js';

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
  anisotropicSpace: {
    hidden: { choice: [64, 128, 192, 256, 384, 512], repeat: [1, 3] },
    learningRate: { float: [1e-5, 3e-3], log: true },
    batchSize: 32,
    pruning: 'cubic',
    sparsity: { float: [0.5, 0.95] },
    pruningFrequency: { int: [1, 4] },
  },
  graph: paperGraph,
  exportSteps: EXPORT_STEPS,
});
