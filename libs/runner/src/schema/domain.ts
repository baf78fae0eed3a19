import type { DataDomain } from '@ektlab/datasets';
import { createGrid, type Grid } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { usualCoupling, type Target } from '@ektlab/surrogates';
import type { Experiment, ExperimentFile } from './experiment.js';

type Domain = Pick<ExperimentFile, 'grid' | 'physics' | 'seed'>;

/** The flavours go from the experiment's physics into the grid, and a range of λ beside it. */
export function domainOf({ grid, physics: { nf, lambda, ...rest }, seed }: Domain): DataDomain {
  const shape = String(grid.shape).split('x').map(Number);
  const shared = { grid: { ...grid, shape, ...(nf && { nf }) }, seed };
  if (typeof lambda === 'number') return { ...shared, physics: { lambda, ...rest } };
  return { ...shared, physics: { lambda: usualCoupling(lambda), ...rest }, couplings: lambda };
}

/** The physics with its flavours, at one λ. */
export function physicsOf(experiment: Domain): Physics & { readonly nf?: number } {
  return { ...experiment.physics, ...domainOf(experiment).physics };
}

export function gridOf(experiment: Domain): Grid {
  return createGrid(domainOf(experiment).grid);
}

/** The kernels that networks stand in for. */
export function targetsOf({ model }: Experiment): Target[] {
  return model.inelastic === 'learned' ? ['elastic', 'inelastic'] : ['elastic'];
}

/** Nodes in cos θ that resolve a state squeezed tenfold, and azimuths for one that needs them. */
const EXPANSION_ANGLES = { polar: 41, equatorFocus: 2.8, azimuths: 16 };

/** The experiment's momenta, with the angles that a Bjorken expansion needs. */
export function expansionGridOf(experiment: Domain, withAzimuths = false): Grid {
  const { grid } = domainOf(experiment);
  const { polar, equatorFocus, azimuths } = EXPANSION_ANGLES;
  return createGrid({
    ...grid,
    shape: [grid.shape[0], polar, withAzimuths ? azimuths : 1],
    equatorFocus,
  });
}
