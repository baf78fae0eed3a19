import { trainModel, type ModelOptions } from '@ektlab/surrogates';
import { startProcessorClock } from '../clock.js';
import type { Recipe } from './recipes.js';

const [WARM_SECONDS, TIMED_SECONDS] = [3, 4];
/** More than the timing gets through. */
const PLANNED_EPOCHS = 100_000;

/**
 * The epochs for which a recipe trains all its kernels in `seconds` of processor time. The timing
 * leaves out the first epoch, which does what a worker does once, such as projecting the data, and
 * the next few seconds, in which the code is still being compiled.
 */
export async function epochsWithin(
  seconds: number,
  { targets, ...recipe }: Recipe,
  data: Pick<ModelOptions, 'train' | 'validation'>,
): Promise<number> {
  let clock: (() => number) | undefined;
  let warm: { epoch: number; at: number } | undefined;
  let each = Infinity;
  await trainModel({
    ...{ ...recipe, ...data, target: targets[0], epochs: PLANNED_EPOCHS, seed: 0 },
    onEpoch({ epoch }) {
      clock ??= startProcessorClock();
      const at = clock();
      if (at >= WARM_SECONDS) warm ??= { epoch, at };
      if (!warm || at < warm.at + TIMED_SECONDS) return Promise.resolve('continue');
      each = (at - warm.at) / (epoch - warm.epoch);
      return Promise.resolve('stop');
    },
  });
  return Math.max(1, Math.round(seconds / targets.length / each));
}
