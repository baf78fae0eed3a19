import type { DataDomain } from '@ektlab/datasets';
import { createGrid, type Grid } from '@ektlab/grids';
import type { Target } from '@ektlab/surrogates';
import type { Experiment, ExperimentFile } from './experiment.js';

type Domain = Pick<ExperimentFile, 'grid' | 'physics' | 'seed'>;

/** The flavours go from the experiment's physics into the grid. */
export function domainOf({ grid, physics: { nf, ...physics }, seed }: Domain): DataDomain {
  const shape = String(grid.shape).split('x').map(Number);
  return { grid: { ...grid, shape, ...(nf && { nf }) }, physics, seed };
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
