import { gridFromNodes } from '@ektlab/grids';
import { fitModel, specOf, type FamilyTraining, type TrainedModel } from '../family/training.js';
import {
  describeState,
  rangeWith,
  spanOfRanges,
  THERMAL_RANGE,
  type TrainingRange,
} from '../state/training-range.js';
import type { GridEncoding } from './encoding.js';
import { lossMeasures } from './loss-measures.js';
import { identityOf, chooseScales, trainingRows, type Dataset } from './training-rows.js';

/** Measuring states is slow beside a pass of a dense network, so a process keeps the last range. */
let measured: { readonly key: string; readonly range: TrainingRange } | undefined;

/** Trains one network on one kernel, reading the states as it goes. */
export async function trainOnGrid(
  encoding: GridEncoding,
  options: FamilyTraining,
): Promise<TrainedModel> {
  const { family, target, physics, initial, engine, train: sets } = options;
  const modelGrid = initial ? gridFromNodes(initial.grid) : sets[0].grid;
  const unscaled: Dataset = { encoding, target, modelGrid, sets };
  const scales = initial?.scales ?? (encoding.scaled ? chooseScales(unscaled) : undefined);
  const dataset = { ...unscaled, scales };

  const identity = identityOf(sets);
  const key = identity && `${family} ${identity}`;
  const known = key === measured?.key ? measured?.range : undefined;
  let own = known ?? THERMAL_RANGE;
  const rows = trainingRows(dataset, ({ grid, f, equilibrium }) => {
    if (!known) own = rangeWith(own, describeState(grid, f, equilibrium));
  });
  return fitModel(options, {
    spec: specOf(options, encoding.shape(modelGrid)),
    rows,
    ...lossMeasures(dataset, options.validation, engine),
    describe() {
      if (!known) rows.meetUnseen();
      if (key) measured = { key, range: own };
      const range = initial ? spanOfRanges([initial.range, own]) : own;
      return { grid: modelGrid.nodes, physics, range, scales };
    },
  });
}
