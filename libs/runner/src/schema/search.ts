import { spaceSchema } from '@ektlab/tuning';
import { z } from 'zod';
import { count, epochs, positive } from './basics.js';

export const EVOLUTIONS = 6;

export const searchSchema = z.strictObject({
  trials: count(1, 1_000_000).default(30).describe('The budget of trials for each learned kernel.'),
  seconds: positive
    .optional()
    .describe('A budget in time: no trial starts after it, shared equally by the kernels.'),
  trialSeconds: positive
    .optional()
    .describe('A trial that takes longer fails. Waiting for a worker does not count.'),
  epochs: epochs.default(9).describe('The epochs of a trial that is not stopped early.'),
  sampler: z
    .enum(['tpe', 'gp', 'quasi-random', 'random', 'grid'])
    .default('tpe')
    .describe('What chooses the next trial. gp suits a few dozen costly trials.'),
  earlyStopping: z
    .strictObject({
      kind: z
        .enum(['asha', 'hyperband', 'median', 'none'])
        .default('asha')
        .describe('asha is asynchronous successive halving.'),
      minEpochs: epochs.default(1).describe('The epochs that every trial gets.'),
      reduction: z.int().min(2).default(3).describe('One trial in this many goes on at each rung.'),
    })
    .prefault({}),
  objective: z
    .enum(['loss', 'evolutionError'])
    .optional()
    .describe(
      'What ranks the trials: by default the loss of one step, or the error of evolutions.',
    ),
  secondObjective: z
    .enum(['weights', 'inferenceSeconds', 'evolutionSeconds', 'cellSeconds'])
    .optional()
    .describe('Minimised beside the first, to give a Pareto front. cellSeconds is for a closure.'),
  evolutions: count(1, 1000)
    .optional()
    .describe(
      `Held-out states that each trial evolves, if an objective needs it. By default ${EVOLUTIONS}, or for a closure all of the data's validation split.`,
    ),
  space: spaceSchema
    .default({})
    .describe("Entries to add to the family's default space, or to replace in it."),
  first: z
    .array(
      z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.array(z.number())])),
    )
    .default([])
    .describe('Known configurations to try before any other.'),
});

/** The fields that mean the same for a network as for a user's program. */
export type SearchSettings = Pick<
  z.output<typeof searchSchema>,
  'trials' | 'seconds' | 'trialSeconds' | 'sampler' | 'earlyStopping' | 'space' | 'first'
>;
