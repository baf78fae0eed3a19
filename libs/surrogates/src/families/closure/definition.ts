import { GLUON, QUARK } from '@ektlab/grids';
import type { ReducedFamily } from '../../family/definition.js';
import { closureAssessment } from './assessment/assessment.js';
import { CLOSURE_SHAPE, closureViscosity } from './cell/closure.js';
import { closureOf } from './cell/model.js';
import { describeRange, spanOfCellRanges } from './cell/range.js';
import { closureData } from './data/plan.js';
import { closureExport } from './export.js';
import { CLOSURE_MOMENTS } from './homogeneous/moments.js';
import { openClosureKernel } from './homogeneous/kernel.js';
import { CLOSURE_SETTINGS } from './training/settings.js';
import { trainClosure } from './training/train.js';
import { closureCollisions } from './transport/collisions.js';
import { surveyCells } from './transport/survey.js';

/** About those of a cell in `transport`. */
const RAYS = 180;

/** Three moments on each ray, with the kernel's linear rates and two small networks for the rest. */
export const closure: ReducedFamily = {
  name: 'closure',
  state: 'reduced',
  species: [GLUON.name, QUARK.name],
  moments: CLOSURE_MOMENTS,
  inelastic: 'exact',
  anyGrid: true,
  settings: CLOSURE_SETTINGS,
  ownData: { ...closureData, ...closureAssessment, train: trainClosure },
  // Stored searches are known by their space, so a change here makes them all start again.
  defaultSpace: () => ({
    hidden: { choice: [16, 20], repeat: 2 },
    learningRate: { float: [8e-4, 1.6e-3], log: true },
    batchSize: 64,
    activation: 'silu',
  }),
  shape: () => CLOSURE_SHAPE,
  rowsPerState: () => RAYS,
  openMember: async ({ elastic }, grid) => openClosureKernel(elastic, grid),
  inCells: {
    collisions: closureCollisions,
    viscosity: (model) => closureViscosity(closureOf(model)),
    describeRange: (model) => describeRange(model, closureOf(model).cells),
    survey: surveyCells,
    spanOf: spanOfCellRanges,
  },
  sketch: () => ({
    before: [{ symbol: 'G − 1', meaning: 'three moments on a ray, at rest' }],
    after: [
      { symbol: 'δC', meaning: 'what the linear rates miss' },
      { symbol: 'dG/dt', meaning: 'both kernels, made to conserve' },
    ],
  }),
  exportOf: ({ plasma }) => closureExport(plasma),
};
