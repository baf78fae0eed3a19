import { callback, having, knownAs, OPTION, parseOptions } from '@ektlab/base/parse';
import { flavoursOption, gridArgument } from '@ektlab/grids';
import { z } from 'zod';
import { INTERPOLATIONS, SCREENINGS, type EvaluationOptions } from './collision-kernel.js';

export const physicsOptions = z.strictObject({
  /** The 't Hooft coupling. */
  lambda: knownAs(z.number().positive(), 'coupling', 'λ').optional(),
  /** 'isoHTL' or 'debye'. */
  screening: z.enum(SCREENINGS).optional(),
  /** 'entropic' or 'linear'. */
  interpolation: z.enum(INTERPOLATIONS).optional(),
});

/** The physics of a request that makes its own grid, and so also says what the plasma holds. */
export const plasmaPhysicsOptions = physicsOptions.extend({
  /** Flavours of massless quarks, from 0 to 6. */
  nf: flavoursOption.optional(),
});

export const solverOptions = z.strictObject({
  grid: gridArgument,
  /** `{ lambda, screening, interpolation }`, by default 10, 'isoHTL' and 'entropic'. An `nf` must be the grid's. */
  physics: plasmaPhysicsOptions.optional(),
  /**
   * Elastic scatterings in one evaluation: random ones or, on an isotropic grid, points (ω, p, k)
   * of a fixed quadrature. The default depends on the grid and on `purpose`.
   */
  events: knownAs(z.number().min(1), 'samples', 'scatterings').optional(),
  /** 0 unless given. An isotropic grid draws nothing at random, so there it has no effect. */
  seed: OPTION.seed.optional(),
  /** Threads for an axial or 3D grid; every core unless given. They do not change the result. */
  workers: OPTION.workers.optional(),
  /** An evolution averages over its steps, and so needs fewer scatterings than `rates`, the default. */
  purpose: z.enum(['rates', 'evolution']).optional(),
});

const evaluationOptions = z.strictObject({
  origin: having<Float64Array>('length', 'a state').optional(),
  errors: z.boolean().optional(),
  onProgress: callback<(fraction: number) => void>().optional(),
});

/** Refuses bad options of `evaluate`. A stepper repeats its own, so only new ones are parsed. */
export function createEvaluationCheck(): (options: EvaluationOptions) => void {
  let accepted: EvaluationOptions = {};
  return (options) => {
    const keys = Object.keys(options) as (keyof EvaluationOptions)[];
    if (keys.length > 0 && keys.every((key) => key in accepted && options[key] === accepted[key])) {
      return;
    }
    accepted = parseOptions('evaluate', evaluationOptions, options);
  };
}

/** The grid, physics, scatterings and threads of the Monte Carlo solver. */
export type SolverOptions = z.input<typeof solverOptions>;
