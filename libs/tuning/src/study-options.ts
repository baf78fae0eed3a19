import { InputError } from '@ektlab/base';
import { having, knownAs } from '@ektlab/base/parse';
import { z } from 'zod';
import { directionSchema, directionsSchema, trialsSchema, type Direction } from './frozen-trial.js';
import type { Sampler } from './samplers/sampler.js';
import type { Stopper } from './stoppers/stopper.js';

const sampler = having<Sampler>(
  'begin',
  'what tpe(), gp(), quasiRandom(), random() or grid() returns',
);
const stopper = having<Stopper>(
  'shouldStop',
  'what asha(), hyperband({ maxSteps }) or median() returns',
);

export const studyOptions = z.strictObject({
  /** 'minimize' by default. */
  direction: knownAs(directionSchema, 'mode').optional(),
  /** In place of `direction`, one for each of several objectives. */
  directions: directionsSchema.optional(),
  /** `tpe()` by default. */
  sampler: knownAs(sampler, 'search_alg', 'seed').optional(),
  stopper: knownAs(stopper, 'pruner', 'scheduler', 'earlyStopping').optional(),
  /** The trials of an earlier run, to go on from. */
  trials: trialsSchema(
    "Give the list of an earlier study's trials; a budget goes to optimize(objective, { trials })",
  ).optional(),
  /** Lets a parameter have a range that no restored trial had, which is otherwise refused. */
  allowSpaceChange: z.boolean().optional(),
});

export type StudyOptions = z.input<typeof studyOptions>;

export function directionsOf({ direction, directions }: StudyOptions): readonly Direction[] {
  if (direction && directions) throw new InputError('Give direction or directions, not both.');
  return directions ?? [direction ?? 'minimize'];
}
