import { InputError } from '@ektlab/base';
import { predictOnce, type EngineName, type Network, type TrainingOptions } from '@ektlab/networks';
import { squaredRateNorm } from '../state/rate-norm.js';
import { median } from './survey.js';
import { survey, type Dataset, type Example } from './training-rows.js';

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

/** The validation loss, and the same measure on a fixed sample of the training states. */
export function lossMeasures(
  dataset: Dataset,
  validation: Dataset['sets'],
  engine?: EngineName,
): Pick<TrainingOptions, 'validate' | 'measureOnTraining'> {
  const sizeOf = ({ grid, rate }: Example): number => squaredRateNorm(grid, rate);
  const heldOut = survey({ ...dataset, sets: validation });
  const seen = survey(dataset, Math.ceil(TRAINING_SHARE * heldOut.length));
  const floor = validationFloor(heldOut.map(sizeOf));
  const [validate, measureOnTraining] = [heldOut, seen].map((examples) => {
    const sizes = examples.map(sizeOf);
    const inputs = examples.map(({ encoded }) => encoded.inputs);
    return async (network: Network) => {
      const outputs = await predictOnce(network, inputs, engine);
      const errors = examples.map(
        ({ grid, rate, encoded }, k) =>
          squaredRateNorm(grid, encoded.rate(outputs[k]), rate) / (sizes[k] + floor),
      );
      return errors.reduce((sum, error) => sum + error, 0) / examples.length;
    };
  });
  return { validate, measureOnTraining };
}
