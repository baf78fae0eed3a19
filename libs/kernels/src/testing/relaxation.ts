import { equilibriumOf } from '@ektlab/grids';
import type { Process } from '../process.js';

/** A toy process for gluons and quarks: f relaxes to the equilibrium of its energy, at this rate. */
export function relaxation(rate: number, kind: Process['kind'] = 'elastic'): Process {
  return {
    name: 'Relaxation',
    kind,
    species: ['gluon', 'quark'],
    open: ({ grid }) => ({
      rate: async (f) => ({
        values: equilibriumOf(grid, f).map((final, node) => rate * (final - f[node])),
      }),
      linearize: (_, step) => (b) => b.map((value) => value / (1 + step * rate)),
    }),
    openCells: () => Promise.reject(new Error('The toy process has no form for cells.')),
  };
}
