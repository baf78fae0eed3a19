import { InputError } from '@ektlab/base';
import { gridFromNodes } from '@ektlab/grids';
import { fitNetwork, nonzeroCount } from '@ektlab/networks';
import type { FamilyTraining, TrainedModel } from '../../family/training.js';
import { trainOnGrid } from '../../grid-network/train.js';
import { spanOfRanges } from '../../state/training-range.js';
import { componentLosses } from './component-loss.js';
import { componentRows, componentScales } from './component-rows.js';
import { denseEncoding } from './encoding.js';
import { projectStates } from './projection.js';

/** Each kernel's half of the rate, in units of T, at which a state returns to those of the data. */
const PULL = 2;

async function trainInComponents(options: FamilyTraining, wanted: number): Promise<TrainedModel> {
  const { family, target, physics, initial, seed, train, validation } = options;
  const { hidden, activation, ...hyperparameters } = options.hyperparameters;
  const { loss, displacement = 0, anchored = false } = options.settings;
  const modelGrid = initial ? gridFromNodes(initial.grid) : train[0].grid;
  const projection = projectStates({
    modelGrid,
    train,
    validation,
    basis: initial?.components && { components: initial.components, emphasis: initial.emphasis },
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

  const { network, validationLoss, epoch, records, stopped } = await fitNetwork({
    ...options,
    spec: initial?.network.spec ?? { ...shape, hidden, activation },
    rows: componentRows(task, scales, { states, seed }),
    ...componentLosses(task, scales, options.engine),
    hyperparameters,
    initial: initial?.network,
  });
  const ranges = projection.train.map((chunk) => chunk.project().range);
  const range = spanOfRanges(initial ? [initial.range, ...ranges] : ranges);
  const { emphasis } = projection.basis;
  const components = projection.basis.components.subarray(0, count * modelGrid.size);
  const grid = modelGrid.nodes;
  return {
    model: { family, target, grid, physics, range, scales, components, emphasis, pull, network },
    validationLoss,
    bestEpoch: epoch,
    weightCount: nonzeroCount(network.weights),
    records,
    stopped,
  };
}

/** With no settings, this is the recipe as the paper prints it. */
export function trainDense(options: FamilyTraining): Promise<TrainedModel> {
  const { initial, settings } = options;
  const components = initial
    ? initial.components && initial.network.spec.inputs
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
