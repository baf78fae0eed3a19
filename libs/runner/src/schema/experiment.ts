import { dataSchema } from '@ektlab/datasets';
import { flavoursOption } from '@ektlab/grids';
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { ENGINES } from '@ektlab/networks';
import { DEFAULT_FAMILY, familyNameSchema } from '@ektlab/surrogates';
import { EXPERIMENT_NAME } from '@ektlab/workspace';
import { z } from 'zod';
import { count, positive } from './basics.js';
import { ensembleSchema } from './ensemble.js';
import { refineSchema } from './refine.js';
import { searchSchema } from './search.js';
import { validationSchema } from './validation.js';

const EXPERIMENT_VERSION = 1;
const GRID_HINT = 'Give N, NPxNC or NPxNCxNF, such as 64 or 32x25x25';

const name = z.string().regex(EXPERIMENT_NAME.pattern, EXPERIMENT_NAME.hint);

const COUPLING_HINT = 'Give a positive number, or a rising range such as [2, 20]';
const couplings = z
  .tuple([positive, positive])
  .refine(([least, most]) => least < most, COUPLING_HINT);

const physics = z.strictObject({
  lambda: z
    .union([positive, couplings], COUPLING_HINT)
    .default(DEFAULT_PHYSICS.lambda)
    .describe("The 't Hooft coupling λ. The closure family also takes a range, such as [2, 20]."),
  screening: z
    .enum(SCREENINGS)
    .default(DEFAULT_PHYSICS.screening)
    .describe('The screening of the elastic kernel.'),
  interpolation: z
    .enum(INTERPOLATIONS)
    .default(DEFAULT_PHYSICS.interpolation)
    .describe('What is interpolated between nodes: ln(1/f ± 1), or f.'),
  nf: flavoursOption
    .optional()
    .meta({ description: 'The flavours of massless quarks, from 0 to 6.', default: 0 }),
});

const grid = z.strictObject({
  shape: z
    .union([z.int(), z.string().regex(/^\d+(x\d+){0,2}$/, GRID_HINT)], GRID_HINT)
    .default(64)
    .describe('N for an isotropic grid, or NPxNCxNF.'),
  pmin: positive
    .optional()
    .describe('The least momentum, in T: 0.01 on an isotropic grid, else 0.1.'),
  pmax: positive.optional().describe('The greatest momentum, in T: 15.'),
});

const model = z.strictObject({
  family: familyNameSchema
    .default(DEFAULT_FAMILY)
    .describe('The family, unless search.space has one.'),
  inelastic: z
    .enum(['exact', 'learned'])
    .optional()
    .describe('The inelastic kernel: learned for the paper family, else exact.'),
  engine: z
    .enum(ENGINES)
    .optional()
    .describe('What runs the networks: onnx if it is installed, else wasm.'),
});

const usual = dataSchema.shape.samples;
const samples = z
  .int()
  .min(0)
  .max(usual.unwrap().maxValue ?? Infinity)
  .refine((given) => given !== 1, 'Give at least 2, or 0 to train on pairs alone')
  .default(usual.def.defaultValue)
  .describe(`${usual.description} 0 trains on the pairs alone.`);

const transportEvents = count(0, 10_000)
  .optional()
  .describe(
    'For the closure family: small events, of which the solver labels about 50 cells each.',
  );
const diluteEvents = count(0, 1000)
  .optional()
  .describe(
    'For the closure family: dilute events, of which a few narrow cells are labelled with little noise.',
  );

const validationEvents = count(0, 1000)
  .optional()
  .describe(
    'For the closure family: small events that the solver evolves whole, to judge trials by.',
  );

const tracking = z.strictObject({
  mlflow: z
    .url({ protocol: /^https?$/, error: 'Give an address such as http://localhost:5000' })
    .optional()
    .describe(
      'The MLflow server, unless MLFLOW_TRACKING_URI is set. Keep secrets in its variables.',
    ),
});

/** An experiment file. */
export const experimentSchema = z.strictObject({
  version: z
    .literal(
      EXPERIMENT_VERSION,
      `This ektlab reads version ${EXPERIMENT_VERSION}; for a later one, upgrade it`,
    )
    .default(EXPERIMENT_VERSION)
    .describe('The version of this file format.'),
  name: name.optional().describe("Its name in the workspace; by default the file's."),
  seed: z.int().min(0).default(0).describe('Every random choice follows from it.'),
  physics: physics.prefault({}),
  grid: grid.prefault({}),
  data: dataSchema
    .safeExtend({ samples, transportEvents, diluteEvents, validationEvents })
    .prefault({}),
  pairs: z
    .array(z.string().min(1))
    .default([])
    .describe(
      'Your own HDF5 files of states and kernels, relative to this file. Without `data`, or with `data.samples: 0`, nothing else is trained on.',
    ),
  model: model.prefault({}),
  search: searchSchema.prefault({}),
  ensemble: ensembleSchema.prefault({}),
  refine: refineSchema.optional().describe('Active learning, between ensemble and validate.'),
  validation: validationSchema.prefault({}),
  tracking: tracking.prefault({}),
});

export type ExperimentFile = z.output<typeof experimentSchema>;

/** An experiment with every default filled in and every path absolute. */
export interface Experiment extends ExperimentFile {
  readonly name: string;
  /** False if it trains on `pairs` alone. */
  readonly generates: boolean;
  readonly model: ExperimentFile['model'] & { readonly inelastic: 'exact' | 'learned' };
  /** The arguments of `ektlab run` that give it. */
  readonly arguments: readonly string[];
}

/** The JSON Schema of an experiment file, for editors. */
export function experimentJsonSchema(): z.core.JSONSchema.JSONSchema {
  return z.toJSONSchema(experimentSchema, { io: 'input', target: 'draft-7' });
}
