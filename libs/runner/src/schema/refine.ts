import { familySchema } from '@ektlab/datasets';
import { z } from 'zod';
import { count, epochs, positive } from './basics.js';

const EVENTS = 20;

const ownState = z
  .strictObject({
    f: z.string().optional().describe('A formula, as for --f.'),
    quarks: z.string().optional().describe("The quarks' formula beside f, as for --quarks."),
    input: z
      .string()
      .optional()
      .describe('A table or HDF5 file, as for --input, relative to this file.'),
    bjorken: z
      .tuple([positive, positive], 'Give the first and the last τ, as in [1, 50]')
      .refine(([first, last]) => first < last, 'Give the first τ, then a later one')
      .optional()
      .describe("Expands it from the first τ to the second, in the state's own units."),
  })
  .refine(({ f, input }) => (f === undefined) !== (input === undefined), 'Give one of f and input');

export const refineSchema = z.strictObject({
  labels: count(1, 1_000_000)
    .default(400)
    .describe('The budget of labels, shared equally by the rounds.'),
  rounds: count(1, 100).default(4).describe('The most rounds.'),
  targetError: positive
    .optional()
    .describe(
      'Stop once the held-out error, the root mean square over the moments, is this small. For a closure it is in tolerances.',
    ),
  strategy: z
    .enum(['disagreement', 'random'])
    .default('disagreement')
    .describe('How states are picked. random is a baseline to compare with.'),
  dwellPower: z
    .number()
    .min(0)
    .max(1)
    .default(0.5)
    .describe('Disagreement is weighed by this power of the time that a snapshot stands for.'),
  families: z
    .array(familySchema)
    .min(1)
    .optional()
    .describe("Where initial states are drawn from: the data's families, unless there are states."),
  states: z
    .array(ownState)
    .max(1000)
    .default([])
    .describe('Your own initial states, evolved in every round.'),
  evolutions: count(1, 10_000).default(24).describe('The initial states drawn in each round.'),
  transportEvents: count(0, 10_000)
    .optional()
    .describe(
      `For the closure family: the small events drawn in each round, whose cells may be labelled. By default ${EVENTS}, or none beside \`states\` or \`families\`.`,
    ),
  snapshots: count(2, 1000).default(16).describe('The candidates that each evolution offers.'),
  heldOut: count(1, 1000)
    .default(6)
    .describe('Held-out evolutions that measure the error, beside those of your own states.'),
  epochs: epochs.default(5).describe('The epochs that members train on for in a round.'),
  learningRateFactor: positive
    .max(1)
    .default(0.3)
    .describe("Scales each member's learning rate for them."),
  share: positive
    .lt(1)
    .default(0.3)
    .describe('The share of an epoch that the new samples are repeated to fill.'),
});

export type RefineConfig = z.output<typeof refineSchema>;

/** The events that a round of a closure draws. A user who names states wants those learned. */
export function eventsPerRound({ transportEvents, states, families }: RefineConfig): number {
  return transportEvents ?? (states.length > 0 || families ? 0 : EVENTS);
}
