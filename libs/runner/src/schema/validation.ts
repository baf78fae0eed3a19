import { familySchema } from '@ektlab/datasets';
import { STEPPERS } from '@ektlab/evolution';
import { rangeLimitsSchema } from '@ektlab/surrogates';
import { z } from 'zod';
import { count, positive } from './basics.js';
import { thresholdsSchema } from './thresholds.js';

const risingTimes = z
  .array(positive)
  .min(1)
  .max(100)
  .refine(
    (times) => times.every((t, i) => i === 0 || t > times[i - 1]),
    'Give the times in rising order',
  );

export const validationSchema = z.strictObject({
  states: count(1, 1000)
    .default(10)
    .describe('Held-out initial states. Two in three have forms that are not in the data.'),
  families: z
    .array(familySchema)
    .min(1)
    .max(100)
    .optional()
    .describe('Families that all held-out states are drawn from in turn, for a narrow ensemble.'),
  range: rangeLimitsSchema
    .optional()
    .describe(
      "Narrows the ensemble's range. Held-out states are drawn inside, and others are refused.",
    ),
  calibrationStates: count(0, 1000)
    .default(10)
    .describe('Further states that the error bands are fitted on.'),
  expandingCalibrationStates: count(0, 1000)
    .optional()
    .describe(
      'Bjorken evolutions that the bands under expansion are fitted on, if `expanding` has any. ' +
        'By default as many as `calibrationStates`.',
    ),
  times: risingTimes
    .default([0.03, 0.1, 0.3, 1, 2, 4, 8])
    .describe('When to compare with the solver, in 1/T.'),
  lateTime: positive.default(50).describe('When the members should be at equilibrium, in 1/T.'),
  events: z
    .int()
    .positive()
    .optional()
    .describe("The solver's Monte Carlo scatterings for each step."),
  stepper: z
    .enum(STEPPERS)
    .optional()
    .describe("What evolves the members: stiff unless given. The paper's is rk4."),
  expanding: z
    .array(
      familySchema.refine(
        ({ kind }) => kind === 'expanding-kurkela-zhu',
        'Give kind: expanding-kurkela-zhu',
      ),
    )
    .max(100)
    .default([])
    .describe('Held-out Bjorken evolutions: one is drawn from each of these families.'),
  transportEvents: count(0, 100)
    .optional()
    .describe(
      'For the closure family: small events of each kind in turn, which the solver, the members and `rta` evolve.',
    ),
  transportCells: count(4, 64)
    .optional()
    .describe('One of those whose plane needs more cells along a side is a slab instead.'),
  thresholds: thresholdsSchema.prefault({}),
});
