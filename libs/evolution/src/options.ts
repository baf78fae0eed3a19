import { callback, having, knownAs, numbers, OPTION } from '@ektlab/base/parse';
import type { CollisionKernel } from '@ektlab/kernels';
import { z } from 'zod';
import type { Violation } from './conservation.js';
import type { Frame } from './dynamics.js';

/** The methods of time stepping. `stiff` is the default, and the other two are the paper's. */
export const STEPPERS = ['stiff', 'euler-heun', 'rk4'] as const;
/** One of `STEPPERS`. */
export type StepperName = (typeof STEPPERS)[number];

/** Kernels in single precision cannot meet less. */
const LEAST_TOLERANCE = 1e-9;

export const kernelArgument = having<CollisionKernel>('grid', 'a kernel, as createSolver gives');

export const evolveOptions = z.strictObject({
  /** When to report, in rising order. The start is t = 0 or, with expansion, the first of them. */
  times: knownAs(numbers('[0, 1, 4]'), 't_eval', 't_span', 'saveat', 'tmax'),
  /** 'bjorken', or none unless given. */
  expansion: z.enum(['bjorken']).optional(),
  /** If false, the state streams freely. */
  collisions: z.boolean().optional(),
  /** 'stiff' unless given. 'euler-heun' and 'rk4' are the paper's. */
  stepper: knownAs(z.enum(STEPPERS), 'method', 'solver', 'integrator').optional(),
  /** The error allowed in one step, as a share of the state. The default depends on the stepper. */
  tolerance: knownAs(z.number().min(LEAST_TOLERANCE).max(0.1), 'tol', 'rtol').optional(),
  /** Gives up after this many steps in which the elapsed time does not double, if not sooner. */
  patience: z.number().optional(),
  /** Lets a kernel that holds no f give its frames on a smaller grid, which is quicker. */
  momentsOnly: z.boolean().optional(),
  /** Called after every step, with the time reached. */
  onProgress: callback<(t: number) => void>().optional(),
  onFrame: knownAs(callback<(frame: Frame) => void>(), 'callback').optional(),
  /**
   * Called at the end for each conservation law that was broken, with the worst case. Without it,
   * the process emits a warning.
   */
  onViolation: callback<(violation: Violation) => void>().optional(),
  /** Ends the evolution after the step in hand, with the signal's reason. */
  signal: OPTION.signal.optional(),
});

/** The options of `evolve`: the times, the expansion, the stepper and listeners. */
export type EvolveOptions = z.input<typeof evolveOptions>;
