import { dataSchema } from '@ektlab/datasets';
import { z } from 'zod';
import { count } from './basics.js';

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
  .describe('For the closure family: small events that the solver evolves, for their cells.');

export const dataFields = {
  data: dataSchema.safeExtend({ samples, transportEvents }).prefault({}),
  pairs: z
    .array(z.string().min(1))
    .default([])
    .describe(
      'Your own HDF5 files of states and kernels, relative to this file. Without `data`, or with `data.samples: 0`, nothing else is trained on.',
    ),
};
