// The fields of an experiment that every stage reads.
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '@ektlab/kernels';
import { ENGINES } from '@ektlab/networks';
import { DEFAULT_FAMILY, familyNameSchema } from '@ektlab/surrogates';
import { EXPERIMENT_NAME } from '@ektlab/workspace';
import { z } from 'zod';

export const positive = z.number().positive();
export const count = (least: number, most: number): z.ZodInt => z.int().min(least).max(most);
export const epochs = count(1, 1_000_000);
const GRID_HINT = 'Give N, NPxNC or NPxNCxNF, such as 64 or 32x25x25';

const name = z.string().regex(EXPERIMENT_NAME.pattern, EXPERIMENT_NAME.hint);

const physics = z.strictObject({
  lambda: positive.default(DEFAULT_PHYSICS.lambda).describe("The 't Hooft coupling λ."),
  screening: z
    .enum(SCREENINGS)
    .default(DEFAULT_PHYSICS.screening)
    .describe('The screening of the elastic kernel.'),
  interpolation: z
    .enum(INTERPOLATIONS)
    .default(DEFAULT_PHYSICS.interpolation)
    .describe('What is interpolated between nodes: ln(1 + 1/f), or f.'),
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

export const modelSchema = z.strictObject({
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

/** The fields that say where the data lies and how it is drawn. */
export const domainFields = {
  name: name.optional().describe("Its name in the workspace; by default the file's."),
  seed: z.int().min(0).default(0).describe('Every random choice follows from it.'),
  physics: physics.prefault({}),
  grid: grid.prefault({}),
};
