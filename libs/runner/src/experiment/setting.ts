import type { DataSetting } from '@ektlab/datasets';
import { createGrid, type Grid } from '@ektlab/grids';
import type { Target } from '@ektlab/models';
import type { Experiment, ExperimentFile } from './schema.js';

export function settingOf({ grid, physics, seed }: ExperimentFile): DataSetting {
  return { grid: { ...grid, shape: String(grid.shape).split('x').map(Number) }, physics, seed };
}

export function gridOf(experiment: ExperimentFile): Grid {
  return createGrid(settingOf(experiment).grid);
}

/** The kernels that networks stand in for. */
export function targetsOf({ model }: Experiment): Target[] {
  return model.inelastic === 'learned' ? ['elastic', 'inelastic'] : ['elastic'];
}
