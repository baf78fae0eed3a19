import { InputError } from '@ektlab/base';
import { predictOnce, type EngineName, type Network, type TrainingOptions } from '@ektlab/networks';
import { squaredRateNorm } from '../state/rate-norm.js';
import { median, survey, type Dataset, type Example } from './training-rows.js';

/** Rates below this share of the median count as if they had that much: equilibrium has none. */
const VALIDATION_FLOOR = 0.1;

/** The training states that are measured, for each held-out one. They steer nothing, so few do. */
export const TRAINING_SHARE = 0.5;

/** What is added to the squared size of each held-out rate, before an error is divided by it. */
export function validationFloor(squares: readonly number[]): number {
  const typical = median(squares) || median(squares.filter((square) => square !== 0));
  if (typical !== undefined) return VALIDATION_FLOOR ** 2 * typical;
  throw new InputError('Every held-out rate is zero. Add states that are out of equilibrium.');
}

function sizeOf({ grid, rate }: Example): number {
  return squaredRateNorm(grid, rate);
}

function meanRelativeError(
  examples: readonly Example[],
  floor: number,
  engine?: EngineName,
): (network: Network) => Promise<number> {
  const sizes = examples.map(sizeOf);
  return async (network) => {
    const inputs = examples.map(({ encoded }) => encoded.inputs);
    const outputs = await predictOnce(network, inputs, engine);
    const errors = examples.map(
      ({ grid, rate, encoded }, k) =>
        squaredRateNorm(grid, encoded.rate(outputs[k]), rate) / (sizes[k] + floor),
    );
    return errors.reduce((sum, error) => sum + error, 0) / examples.length;
  };
}

/** The validation loss, and the same measure on a fixed sample of the training states. */
export function lossMeasures(
  dataset: Dataset,
  validation: Dataset['sets'],
  engine?: EngineName,
): Pick<TrainingOptions, 'validate' | 'measureOnTraining'> {
  const heldOut = survey({ ...dataset, sets: validation });
  const seen = survey(dataset, Math.ceil(TRAINING_SHARE * heldOut.length));
  const floor = validationFloor(heldOut.map(sizeOf));
  return {
    validate: meanRelativeError(heldOut, floor, engine),
    measureOnTraining: meanRelativeError(seen, floor, engine),
  };
}
