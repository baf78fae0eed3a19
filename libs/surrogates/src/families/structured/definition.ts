import { GLUON, QUARK } from '@ektlab/grids';
import { defineGridFamily } from '../../grid-network/define.js';
import { constrainRate } from './constraints.js';
import { rayEncoding } from './encoding.js';
import { structuredGraph } from './graph.js';

const EXPORT_STEPS = `\
1. Take each cell to the frame in which it carries no momentum. Any orientation will do.
2. Choose a unit of momentum U near the cell's temperature, and sample f at the momenta U × \`p\`.
   The graph finds each cell's T itself, and is most accurate for T/U from 0.8 to 1.25.
3. Multiply the outputs by U. To leave the rest frame, use that p ∂f/∂t is a Lorentz scalar.`;

/** One small network for all rays, whose rates conserve, keep f in bounds and raise the entropy. */
export const structured = defineGridFamily({
  name: 'structured',
  species: [GLUON.name, QUARK.name],
  inelastic: 'exact',
  anyGrid: true,
  // Its constraints and its exact inelastic kernel hold for any state.
  reach: 3,
  encoding: rayEncoding,
  constraints: { summary: 'made to conserve', apply: constrainRate },
  anisotropicSpace: {
    hidden: { choice: [64, 96, 128, 192], repeat: [2, 3] },
    learningRate: { float: [5e-4, 1e-2], log: true },
    activation: 'silu',
  },
  graph: structuredGraph,
  exportSteps: EXPORT_STEPS,
});
