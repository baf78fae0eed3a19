import { GLUON, QUARK } from '@ektlab/grids';
import { createCellElastic } from './elastic-anisotropic/cells.js';
import { createAnisotropicElastic } from './elastic-anisotropic/kernel.js';
import { createQuadratureElastic } from './elastic-isotropic/quadrature.js';
import { createInelasticKernel } from './inelastic/inelastic-kernel.js';
import type { Process } from './process.js';

const SCATTERING: Process = {
  name: 'Elastic scattering',
  kind: 'elastic',
  species: [GLUON.name, QUARK.name],
  open: (setting) =>
    setting.grid.symmetry === 'isotropic'
      ? createQuadratureElastic(setting)
      : createAnisotropicElastic(setting),
  openCells: createCellElastic,
};

const SPLITTING: Process = {
  name: 'Collinear splitting',
  kind: 'inelastic',
  species: [GLUON.name, QUARK.name],
  open({ grid, physics }) {
    const { rate, linearize } = createInelasticKernel(grid, physics);
    return { rate: async (f) => ({ values: rate(f) }), linearize };
  },
  async openCells({ physics }, held) {
    const { rate, linearize } = createInelasticKernel(held, physics);
    if (!linearize) throw new Error(`A grid of ${held.size} nodes is too large for a cell.`);
    return { withSeed: () => rate, linearize };
  },
};

/** What the solver runs. Those with threads come first, and work while this thread does the rest. */
export const PROCESSES: readonly Process[] = [SCATTERING, SPLITTING];
