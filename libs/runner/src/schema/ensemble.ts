import { z } from 'zod';
import { count, epochs, positive } from './basics.js';

export const ensembleSchema = z.strictObject({
  members: count(1, 100)
    .default(10)
    .describe('How many of the best trials become members. One alone has no error bars.'),
  epochs: epochs.default(30).describe('The epochs that each member is trained for.'),
  pick: z
    .enum(['best', 'pareto'])
    .optional()
    .describe('The best trials, as by default, or only those on the Pareto front.'),
  atMost: z
    .strictObject({
      weights: z.int().positive().optional().describe('The most weights of a network.'),
      inferenceSeconds: positive
        .optional()
        .describe('Its longest time for one evaluation, if the search measures that.'),
      evolutionSeconds: positive
        .optional()
        .describe('Its longest time for one evolution, if the search measures that.'),
      cellSeconds: positive
        .optional()
        .describe(
          "A closure's longest time for the collisions of one cell, if the search measures that.",
        ),
    })
    .optional(),
});
