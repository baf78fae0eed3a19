// The losses of a network in components are those of one on the whole grid, so that one search can
// hold both kinds.
import { predictOnce, type EngineName, type Network, type TrainingOptions } from '@ektlab/networks';
import type { Scales } from '../../family/model.js';
import { TRAINING_SHARE, validationFloor } from '../../grid-network/loss-measures.js';
import { someOf, type ComponentTask } from './component-rows.js';
import type { MeasuredState } from './projection.js';

const VALIDATED_CHUNKS = 8;

/** A model's rate is the row at some coordinates c, less pull × x. This is |that − y|², from sums alone. */
function squaredError(
  { projection: { gram }, target, pull }: ComponentTask,
  { inputs: x, [target]: y }: MeasuredState,
  c: Float64Array,
): number {
  let error = y.square + 2 * pull * y.product + pull ** 2 * x.square;
  for (let k = 0; k < c.length; k++) {
    const row = gram[k];
    let factor = (row[k] * c[k]) / 2 - y.overlaps[k] - pull * x.overlaps[k];
    for (let j = 0; j < k; j++) factor += row[j] * c[j];
    error += 2 * factor * c[k];
  }
  return Math.max(error, 0);
}

function meanRelativeError(
  task: ComponentTask,
  scales: Scales,
  { states, floor, engine }: { states: MeasuredState[]; floor: number; engine?: EngineName },
): (network: Network) => Promise<number> {
  const { target, count, pull } = task;
  const table = new Float32Array(states.length * count);
  states.forEach(({ coordinates }, row) => {
    for (let k = 0; k < count; k++) table[row * count + k] = scales.input[k] * coordinates[k];
  });
  const c = new Float64Array(count);
  return async (network) => {
    const [outputs] = await predictOnce(network, [table], engine);
    let sum = 0;
    for (const [row, state] of states.entries()) {
      for (let k = 0; k < count; k++) {
        c[k] = outputs[row * count + k] / scales.output[k] + pull * state.coordinates[k];
      }
      sum += squaredError(task, state, c) / (state[target].square + floor);
    }
    return sum / states.length;
  };
}

export function componentLosses(
  task: ComponentTask,
  scales: Scales,
  engine?: EngineName,
): Pick<TrainingOptions, 'validate' | 'measureOnTraining'> {
  const validated = someOf(task.projection.validation, VALIDATED_CHUNKS);
  const trained = someOf(task.projection.train, Math.ceil(TRAINING_SHARE * validated.length));
  const [heldOut, seen] = [validated, trained].map((chunks) =>
    chunks.flatMap((chunk) => chunk.measure()),
  );
  const floor = validationFloor(heldOut.map((state) => state[task.target].square));
  return {
    validate: meanRelativeError(task, scales, { states: heldOut, floor, engine }),
    measureOnTraining: meanRelativeError(task, scales, { states: seen, floor, engine }),
  };
}
