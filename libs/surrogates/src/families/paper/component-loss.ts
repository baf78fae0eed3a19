// A network in components is measured on the whole grid, so that one search can hold both kinds. The
// components' squared error and the network's are added. With an emphasis the two are not orthogonal,
// so the square of their sum would favour a poor network whose error happens to offset the other.
import { dot } from '@ektlab/base';
import { joined, predictOnce } from '@ektlab/networks';
import type { EngineName, Network, TrainingOptions } from '@ektlab/networks';
import type { Scales } from '../../family/model.js';
import { TRAINING_SHARE, validationFloor } from '../../grid-network/loss-measures.js';
import { someOf, type ComponentTask } from './component-rows.js';
import type { MeasuredState } from './projection.js';

const VALIDATED_CHUNKS = 8;

/** The squared size on the grid of the row at the coordinates c. */
function squareOfRow(gram: readonly Float32Array[], c: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < c.length; k++) {
    const row = gram[k];
    let factor = (row[k] * c[k]) / 2;
    for (let j = 0; j < k; j++) factor += row[j] * c[j];
    sum += 2 * factor * c[k];
  }
  return sum;
}

/**
 * The squared error that a perfect network leaves, from sums alone. Its rate is the row at the
 * coordinates of y + pull × x, less pull × x.
 */
function errorOfComponents(
  { projection: { gram }, target, count, pull }: ComponentTask,
  { inputs: x, [target]: y }: MeasuredState,
): number {
  const c = new Float64Array(count).map((_, k) => y.coordinates[k] + pull * x.coordinates[k]);
  const overlap = dot(c, y.overlaps) + pull * dot(c, x.overlaps);
  const square = y.square + 2 * pull * y.product + pull ** 2 * x.square;
  return Math.max(square - 2 * overlap + squareOfRow(gram, c), 0);
}

export function componentLosses(
  task: ComponentTask,
  scales: Scales,
  engine?: EngineName,
): Pick<TrainingOptions, 'validate' | 'measureOnTraining'> {
  const { projection, target, count } = task;
  const validated = someOf(projection.validation, VALIDATED_CHUNKS);
  const trained = someOf(projection.train, Math.ceil(TRAINING_SHARE * validated.length));
  const [heldOut, seen] = [validated, trained].map((all) => all.flatMap((each) => each.measure()));
  const floor = validationFloor(heldOut.map((state) => state[target].square));
  const miss = new Float64Array(count);

  const [validate, measureOnTraining] = [heldOut, seen].map((states) => {
    const table = joined(
      states.map(({ inputs }) => scales.input.map((scale, k) => scale * inputs.coordinates[k])),
    );
    const unheld = states.map((state) => errorOfComponents(task, state));
    return async (network: Network) => {
      const [outputs] = await predictOnce(network, [table], engine);
      let sum = 0;
      for (const [row, { [target]: y }] of states.entries()) {
        for (let k = 0; k < count; k++) {
          miss[k] = outputs[row * count + k] / scales.output[k] - y.coordinates[k];
        }
        sum += (unheld[row] + squareOfRow(projection.gram, miss)) / (y.square + floor);
      }
      return sum / states.length;
    };
  });
  return { validate, measureOnTraining };
}
