import { z } from 'zod';
import { perturbationsSchema } from '../families/perturbation.js';
import { familySchema } from '../families/schema.js';

const events = z.int().positive().optional();
const GRID_HINT = 'Give a grid as N, NPxNC or NPxNCxNF, such as 64x63x63';

/** How an experiment's training data is generated. */
export const dataSchema = z
  .strictObject({
    samples: z
      .int()
      .min(2)
      .max(10_000_000)
      .default(20_000)
      .describe('Labelled states in all. Raising it keeps the full shards made so far.'),
    families: z
      .array(familySchema)
      .min(1)
      .optional()
      .describe("Families of states. The default is the paper's for the grid's symmetry."),
    validationShare: z
      .number()
      .gt(0)
      .lt(1)
      .default(0.2)
      .describe('The share of each family that is kept for validation, in whole evolutions.'),
    snapshots: z
      .int()
      .min(1)
      .max(1000)
      .optional()
      .describe('States kept from an evolution, with its first: 30 on an isotropic grid, else 12.'),
    firstTime: z
      .number()
      .positive()
      .default(0.01)
      .describe('Where the logarithmically spaced snapshots begin, in 1/T.'),
    endTime: z
      .number()
      .positive()
      .default(10)
      .describe('Where they end, in 1/T. An expanding family has its own end.'),
    perturbations: perturbationsSchema
      .prefault({})
      .describe('Smooth random changes of the snapshots, which are labelled too.'),
    events: events.describe("Monte Carlo scatterings for a label; by default an evolution step's."),
    evolutionEvents: events.describe('Monte Carlo scatterings for a step of an evolution.'),
    evolutionTolerance: z
      .number()
      .min(1e-9)
      .max(0.1)
      .optional()
      .describe("The error allowed in a step of an evolution; by default the stepper's own."),
    labelGrid: z
      .union([z.int(), z.string().regex(/^\d+(x\d+){0,2}$/, GRID_HINT)], GRID_HINT)
      .optional()
      .describe('A finer grid to label on, such as 64x63x63. The results are coarsened.'),
    shardSamples: z
      .int()
      .positive()
      .optional()
      .describe(
        'Samples in a shard, rounded to whole evolutions; by default some seconds of work.',
      ),
  })
  .refine(({ firstTime, endTime }) => firstTime < endTime, {
    path: ['endTime'],
    error: 'Make endTime later than firstTime',
  });

/** The `data` section of an experiment, with its defaults filled in. */
export type DataConfig = z.output<typeof dataSchema>;
