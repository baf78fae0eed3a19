import { OPTION } from '@ektlab/base/parse';
import { z } from 'zod';
import type { Distribution, ParamValue } from '../distribution.js';
import type { Direction, FrozenTrial } from '../frozen-trial.js';

export interface SamplerContext {
  /** The trial that asks. Its `params` grow as it does. */
  trial: FrozenTrial;
  /** The study's other trials, running ones included. */
  others: readonly FrozenTrial[];
  directions: readonly Direction[];
}

/** Gives a value for one parameter. It is asked again if that value would repeat a point. */
export type Suggest = (name: string, distribution: Distribution) => ParamValue;

/** A sampler keeps nothing between trials, so a restored study goes on exactly as it would have. */
export interface Sampler {
  begin(context: SamplerContext): Suggest;
  /** For a sampler of a finite set of points: the values it visits. Its search ends with them. */
  discretize?(distribution: Distribution): Distribution;
}

export const seedOptions = z.strictObject({
  /** 0 by default. */
  seed: OPTION.seed.default(0),
});

export type SeedOptions = z.input<typeof seedOptions>;
