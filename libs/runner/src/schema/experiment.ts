import { z } from 'zod';
import { domainFields, modelSchema } from './basics.js';
import { dataFields } from './data.js';
import { ensembleSchema } from './ensemble.js';
import { refineSchema } from './refine.js';
import { searchSchema } from './search.js';
import { validationSchema } from './validation.js';

const EXPERIMENT_VERSION = 1;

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
  ...domainFields,
  ...dataFields,
  model: modelSchema.prefault({}),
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
