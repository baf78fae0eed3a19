import { InputError } from '@ektlab/base';
import { gridFromNodes } from '@ektlab/grids';
import { fitModel, specOf, type FamilyTraining, type TrainedModel } from '../../family/training.js';
import { trainOnGrid } from '../../grid-network/train.js';
import { spanOfRanges } from '../../state/training-range.js';
import { componentLosses } from './component-loss.js';
import { componentRows, componentScales } from './component-rows.js';
import { denseEncoding } from './encoding.js';
import { projectStates } from './projection.js';
import { reductionOf } from './reduction.js';
import { settingsSchema } from './settings.js';

/** Each kernel's half of the rate, in units of T, at which a state returns to those of the data. */
const PULL = 2;

async function trainInComponents(options: FamilyTraining, wanted: number): Promise<TrainedModel> {
  const { target, physics, initial, seed, train, validation } = options;
  const {
    loss,
    displacement = 0,
    anchored = false,
  } = settingsSchema.parse(options.hyperparameters);
  const modelGrid = initial ? gridFromNodes(initial.grid) : train[0].grid;
  const projection = projectStates({
    modelGrid,
    train,
    validation,
    basis: initial && reductionOf(initial),
  });
  const count = Math.min(wanted, projection.width);
  if (count === 0) {
    throw new InputError(
      'Every training state is thermal, so there are no components. Add others.',
    );
  }
  const pull = displacement > 0 ? PULL : 0;
  const task = { projection, target, count, relative: loss === 'relative', displacement, pull };
  const scales = initial?.scales ?? componentScales(task);
  const states = train.reduce((sum, set) => sum + set.count, 0);
  const shape = { inputs: count, outputs: count, linearSkip: false, anchored };

  return fitModel(options, {
    spec: specOf(options, shape),
    rows: componentRows(task, scales, { states, seed }),
    ...componentLosses(task, scales, options.engine),
    describe() {
      const ranges = projection.train.map((chunk) => chunk.project().range);
      const range = spanOfRanges(initial ? [initial.range, ...ranges] : ranges);
      const { components, emphasis } = projection.basis;
      const attachment = components.subarray(0, count * modelGrid.size);
      return {
        grid: modelGrid.nodes,
        physics,
        range,
        scales,
        details: { emphasis, pull },
        attachment,
      };
    },
  });
}

/** With no settings, this is the recipe as the paper prints it. */
export function trainDense(options: FamilyTraining): Promise<TrainedModel> {
  const { initial } = options;
  const settings = settingsSchema.parse(options.hyperparameters);
  const components = initial
    ? initial.attachment && initial.network.spec.inputs
    : settings.components;
  if (components) return trainInComponents(options, components);
  const { loss, anchored = false } = settings;
  return trainOnGrid(
    {
      ...denseEncoding,
      relativeLoss: loss === 'relative',
      shape: (grid) => ({ ...denseEncoding.shape(grid), anchored }),
    },
    options,
  );
}
