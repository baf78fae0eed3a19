import { mapValues } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { z } from 'zod';
import { describeState, DESCRIPTORS, descriptorsOf, QUARK_DESCRIPTORS } from './descriptors.js';
import { thermalValueOf, type Descriptor } from './descriptors.js';
import type { Neighbourhood } from './neighbourhood.js';
import { commonRange, MARGIN, onScale, type Ends, type TrainingRange } from './training-range.js';

/** Ends that narrow a range, for some of its quantities, and the largest distance from the data. */
export type RangeLimits = Partial<TrainingRange> & { readonly distance?: number };

const endsSchemas = mapValues({ ...DESCRIPTORS, ...QUARK_DESCRIPTORS }, (title: string, name) => {
  const thermal = thermalValueOf(name);
  const remedy = `Give [low, high] around ${thermal === 1 ? 1 : '1/3'}, where every evolution ends`;
  const least = name in QUARK_DESCRIPTORS ? z.number().nonnegative() : z.number().positive();
  return z
    .tuple([least, z.number().positive()])
    .refine(([low, high]) => low <= thermal && thermal <= high, remedy)
    .optional()
    .describe(`The ends for ${title}.`);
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
    range: commonRange([
      range,
      mapValues(range, (own: Ends, name: Descriptor) => ends[name] ?? own),
    ]),
    neighbourhood: neighbourhood && {
      ...neighbourhood,
      radius: Math.min(neighbourhood.radius, distance),
    },
  };
}

/** Judges the ends alone, which need no training, with the margin that any range has. */
export function isWithinLimits(limits: RangeLimits, grid: Grid, f: Float64Array): boolean {
  const state = describeState(grid, f);
  return descriptorsOf(state).every((name) => {
    const [low, high] = (limits[name] ?? [0, Infinity]).map((end) => onScale(name, end));
    const value = onScale(name, state[name] ?? NaN);
    return Math.max(low - value, value - high) <= MARGIN;
  });
}
