import { InputError } from '@ektlab/base';
import { gridFromNodes, type Grid } from '@ektlab/grids';
import { sum } from 'd3-array';
import type { NetworkShape } from '../../family/model.js';
import { fitModel, specOf, type FamilyTraining, type TrainedModel } from '../../family/training.js';
import { trainOnGrid } from '../../grid-network/train.js';
import { spanOfRanges } from '../../state/training-range.js';
import { componentLosses } from './component-loss.js';
import { componentReader, componentScales } from './component-rows.js';
import { denseEncoding } from './encoding.js';
import { projectStates } from './projection.js';
import { reductionOf } from './reduction.js';
import { settingsSchema } from './settings.js';

/** Each kernel's half of the rate, in units of T, at which a state returns to those of the data. */
const PULL = 2;

/** With no settings, this is the recipe as the paper prints it. */
export async function trainDense(options: FamilyTraining): Promise<TrainedModel> {
  const { target, physics, initial, seed, train } = options;
  const settings = settingsSchema.parse(options.hyperparameters);
  const { displacement = 0, anchored = false } = settings;
  const relative = settings.loss === 'relative';
  const wanted = initial ? initial.attachment && initial.network.spec.inputs : settings.components;
  if (!wanted) {
    const shape = (grid: Grid): NetworkShape => ({ ...denseEncoding.shape(grid), anchored });
    return trainOnGrid({ ...denseEncoding, relativeLoss: relative, shape }, options);
  }

  const modelGrid = initial ? gridFromNodes(initial.grid) : train[0].grid;
  const projection = projectStates(modelGrid, options, initial && reductionOf(initial));
  const count = Math.min(wanted, projection.width);
  if (count === 0) {
    throw new InputError(
      'Every training state is thermal, so there are no components. Add others.',
    );
  }
  const pull = displacement > 0 ? PULL : 0;
  const task = { projection, target, count, relative, displacement, pull };
  const scales = initial?.scales ?? componentScales(task);
  const read = componentReader(task, scales, seed);
  const { components, emphasis } = projection.basis;
  return fitModel(options, {
    spec: specOf(options, { inputs: count, outputs: count, linearSkip: false, anchored }),
    rows: { count: sum(train, (set) => set.count), chunks: projection.train.length, read },
    ...componentLosses(task, scales, options.engine),
    describe: () => ({
      grid: modelGrid.nodes,
      physics,
      range: spanOfRanges(projection.train.map((chunk) => chunk.project().range)),
      scales,
      details: { emphasis, pull },
      attachment: components.subarray(0, count * modelGrid.size),
    }),
  });
}
