import { z } from 'zod';
import { epochs } from '../schema/basics.js';
import { experimentSchema } from '../schema/experiment.js';
import { searchSchema } from '../schema/search.js';

const COMMAND_HINT =
  'No shell runs it, so give a list of the program and each argument, as in [python, train.py]';

const word = z.string().regex(/^[^\0]*$/, 'Remove its null character');
const { version, name, seed, tracking } = experimentSchema.shape;

const search = searchSchema
  .pick({
    trials: true,
    seconds: true,
    trialSeconds: true,
    sampler: true,
    earlyStopping: true,
    space: true,
    first: true,
  })
  .extend({ epochs: epochs.optional(), secondObjective: z.string().min(1).optional() });

/** The file that `ektlab tune` takes. */
export const tuningSchema = z.strictObject({
  version,
  name,
  seed,
  command: z
    .array(word, COMMAND_HINT)
    .refine(([program]) => Boolean(program?.trim()), COMMAND_HINT),
  direction: z.enum(['minimize', 'maximize']).default('minimize'),
  search: search.prefault({}),
  tracking,
});

/** The search of a user's program, with every default filled in. */
export interface Tuning extends z.output<typeof tuningSchema> {
  readonly kind: 'program';
  readonly name: string;
  /** Where the program runs, as an absolute path. */
  readonly folder: string;
  /** The file that it was read from, as an absolute path. */
  readonly file?: string;
  /** The texts in the space that stand for integers beyond 2⁵³. */
  readonly longIntegers?: readonly string[];
}
