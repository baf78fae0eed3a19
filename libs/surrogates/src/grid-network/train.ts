import { gridFromNodes } from '@ektlab/grids';
import { fitModel, specOf, type FamilyTraining, type TrainedModel } from '../family/training.js';
import type { GridEncoding } from './encoding.js';
import { lossMeasures } from './loss-measures.js';
import { chooseScales, trainingRows, type Dataset } from './training-rows.js';

/** Trains one network on one kernel, reading the states as it goes. */
export async function trainOnGrid(
  encoding: GridEncoding,
  options: FamilyTraining,
): Promise<TrainedModel> {
  const { target, physics, initial, engine, train: sets } = options;
  const modelGrid = initial ? gridFromNodes(initial.grid) : sets[0].grid;
  const unscaled: Dataset = { encoding, target, modelGrid, sets };
  const scales = initial?.scales ?? (encoding.scaled ? chooseScales(unscaled) : undefined);
  const dataset = { ...unscaled, scales };
  const rows = trainingRows(dataset);
  return fitModel(options, {
    spec: specOf(options, encoding.shape(modelGrid)),
    rows,
    ...lossMeasures(dataset, options.validation, engine),
    describe: () => ({ grid: modelGrid.nodes, physics, range: rows.range(), scales }),
  });
}
