import type { Grid } from '@ektlab/grids';
import { z } from 'zod';
import type { Neighbourhood } from './neighbourhood.js';
import {
  byDescriptor,
  commonRange,
  describeState,
  DESCRIPTOR_NAMES,
  DESCRIPTORS,
  MARGIN,
  THERMAL_RANGE,
  type TrainingRange,
} from './training-range.js';

/** Ends that narrow a range, for some of its quantities, and the largest distance from the data. */
export type RangeLimits = Partial<TrainingRange> & { readonly distance?: number };

const endsSchemas = byDescriptor((name) => {
  const [thermal] = THERMAL_RANGE[name];
  const remedy = `Give [low, high] around ${thermal === 1 ? 1 : '1/3'}, where every evolution ends`;
  return z
    .tuple([z.number().positive(), z.number().positive()])
    .refine(([low, high]) => low <= thermal && thermal <= high, remedy)
    .optional()
    .describe(`The ends for ${DESCRIPTORS[name]}.`);
});

export const rangeLimitsSchema = z.strictObject({
  ...endsSchemas,
  distance: z
    .number()
    .positive()
    .optional()
    .describe('The largest distance from the training data.'),
});

interface Extent {
  readonly range: TrainingRange;
  readonly neighbourhood?: Neighbourhood;
}

export function narrowed(
  { range, neighbourhood }: Extent,
  { distance = Infinity, ...ends }: RangeLimits,
): Extent {
  return {
    range: commonRange([range, byDescriptor((name) => ends[name] ?? range[name])]),
    neighbourhood: neighbourhood && {
      ...neighbourhood,
      radius: Math.min(neighbourhood.radius, distance),
    },
  };
}

/** Judges the ends alone, which need no training, with the margin that any range has. */
export function isWithinLimits(limits: RangeLimits, grid: Grid, f: Float64Array): boolean {
  const state = describeState(grid, f);
  return DESCRIPTOR_NAMES.every((name) => {
    const [low, high] = limits[name] ?? [0, Infinity];
    return Math.max(Math.log(low / state[name]), Math.log(state[name] / high)) <= MARGIN;
  });
}
