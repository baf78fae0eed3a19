import { deriveSeed } from '@ektlab/base';
import { createCoarsening, gridFromNodes, type Grid } from '@ektlab/grids';
import { createSolver, type LabelledState } from '@ektlab/kernels';
import { normalise } from '../families/normalise.js';
import type { Labelling } from './plan.js';

export interface LabelOptions {
  /** The solver's threads; 1 unless given, as shards are made side by side. */
  readonly workers?: number;
  readonly onProgress?: (labelled: number, total: number) => void;
}

export interface Labeller {
  /** The grid that `label` takes states on. */
  readonly grid: Grid;
  /** A state at rest and unit temperature with its rates, on the grid that is stored. */
  label(f: Float64Array): Promise<LabelledState>;
  close(): Promise<void>;
}

/** `keys` name the shard, so that no two shards share their Monte Carlo scatterings. */
export async function createLabeller(
  labelling: Labelling,
  keys: readonly (string | number)[],
  workers = 1,
): Promise<Labeller> {
  const { physics, events, labelGrid } = labelling;
  const stored = gridFromNodes(labelling.grid);
  const grid = labelGrid ? gridFromNodes(labelGrid) : stored;
  const coarsening = labelGrid && createCoarsening(grid, stored);
  const seed = deriveSeed(labelling.seed, 'labels', ...keys);
  // Unbiased noise averages out in training, so labels take the fewer scatterings of a step.
  const solver = await createSolver({ grid, physics, events, seed, workers, purpose: 'evolution' });

  async function label(f: Float64Array): Promise<LabelledState> {
    await solver.resample?.(f);
    const { elastic, inelastic } = await solver.evaluate(f);
    if (!coarsening) return { f, elastic, inelastic };
    return {
      f: normalise(stored, coarsening.applyKeepingEquilibrium(f, 1)),
      elastic: coarsening.apply(elastic),
      inelastic: coarsening.apply(inelastic),
    };
  }

  return { grid, label, close: () => solver.close() };
}
