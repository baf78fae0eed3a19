import type { Random } from '@ektlab/base';
import { z } from 'zod';

export type Range = readonly [low: number, high: number];

type RangeSchema = z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>;

/** `[low, high]`, with ends that meet `end`. */
export function rangeSchema(end: z.ZodNumber): RangeSchema {
  return z
    .tuple([end, end])
    .refine(
      ([low, high]) => low <= high,
      'Give the range as [low, high], with the lower end first',
    );
}

export function rangeField(
  end: z.ZodNumber,
  fallback: Range,
  description: string,
): z.ZodDefault<RangeSchema> {
  return rangeSchema(end)
    .default([...fallback])
    .describe(description);
}

/** A draw that is uniform in the logarithm, for a scale whose range spans decades. */
export function logUniform(random: Random, low: number, high: number): number {
  return Math.exp(random.uniform(Math.log(low), Math.log(high)));
}
