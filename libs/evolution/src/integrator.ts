import { percent, rounded, withDigits } from '@ektlab/base';
import { radialMoment, type Grid } from '@ektlab/grids';
import { negativeShare, restoreBounds, withoutNegativeTail } from './bounds.js';
import type { Dynamics, Frame } from './dynamics.js';
import { relativeSize } from './error-norm.js';
import { watchForEquilibrium } from './settling.js';
import { allowedError, firstStep, idealStep, longestAfter, stepWithin } from './step-size.js';
import type { Stepper } from './steppers/stepper.js';

/** An evolution that cannot go on: its kernel blew up, or its steps shrank to nothing. */
export class DivergenceError extends Error {
  override readonly name = 'DivergenceError';
  /** The last time that was reached. */
  readonly t: number;
  /** What broke. */
  readonly reason: string;

  constructor(t: number, cause: string) {
    super(`The evolution diverged at t = ${rounded(t)}: ${cause}.`);
    this.t = t;
    this.reason = cause;
  }
}

const IS_NEGATIVE = 'f is negative';
const DRIVEN_NEGATIVE = 'the kernel drives f below zero';

/** Whether the reason of a `DivergenceError`, which may have been stored, is a negative f. */
export function blamesNegativeF(reason: string): boolean {
  return [IS_NEGATIVE, DRIVEN_NEGATIVE].some((words) => reason.includes(words));
}

export interface Integration {
  readonly grid: Grid;
  readonly dynamics: Dynamics;
  readonly stepper: Stepper;
  readonly tolerance: number;
  /** The most attempts in which the time elapsed must double, or an output time be reached. */
  readonly patience: number;
  /** Hears the state after every step that is accepted. */
  readonly afterStep?: (frame: Frame) => void;
  /** Called after every attempt, with the time reached. */
  afterAttempt?(t: number): Promise<void>;
}

/** Rejections in a row. Each shortens the step up to fivefold, so smooth rates need only a few. */
const MOST_REJECTIONS = 40;
/** As a share of the time elapsed. A step this short is lost in the last six digits of t. */
const LEAST_STEP = 1e-10;
/** Collisions conserve energy. A kernel that has changed it by this factor has blown up. */
const RUNAWAY_ENERGY = 10;
/** A negative tail is no longer slight once it holds this share of the energy. */
const RUNAWAY_TAIL = 0.1;

/** Adaptive stepping from `y0` at `t0`. Each call goes on to a later time, and returns its frame. */
export function createIntegrator(
  integration: Integration,
  t0: number,
  y0: Float64Array,
): (end: number) => Promise<Frame> {
  const { grid, dynamics, stepper, tolerance, patience } = integration;
  const { expands, negativeTail } = dynamics;
  let [t, y] = [t0, y0];
  /** The length of the next step, unless an output time cuts it short. */
  let wanted: number | undefined;
  let watch = { since: t0, attempts: 0 };
  /** When a step last ended below zero. */
  let liftedAt = -Infinity;
  const settledState = expands ? undefined : watchForEquilibrium(grid, dynamics, tolerance);
  const initialEnergy = radialMoment(grid, y0, 1);

  function diverge(cause: string): never {
    throw new DivergenceError(t, cause);
  }

  function assertProgress(step: number, rejections: number): void {
    const hasElapsedTimeDoubled = t - t0 > 2 * (watch.since - t0);
    if (hasElapsedTimeDoubled) watch = { since: t, attempts: 0 };
    const isStuck = rejections > MOST_REJECTIONS || step < LEAST_STEP * (t - t0);
    if (++watch.attempts <= patience && !isStuck) return;
    const negative = liftedAt > watch.since ? `${DRIVEN_NEGATIVE}, and ` : '';
    diverge(`${negative}its steps, of ${withDigits(step, 2)}, make no headway`);
  }

  function assertEnergy(): void {
    const ratio = radialMoment(grid, y, 1) / initialEnergy;
    // Expansion changes the energy of y by at most the ratio of the times, either way.
    const bound = RUNAWAY_ENERGY * (expands ? t / t0 : 1);
    if (ratio < bound && ratio > 1 / bound) return;
    diverge(`the kernel has multiplied the energy by ${withDigits(ratio, 2)}`);
  }

  function assertSlightTail(): void {
    const share = negativeShare(grid, y);
    if (share > RUNAWAY_TAIL) diverge(`${IS_NEGATIVE}, by ${percent(share)} of the energy`);
  }

  async function stepTowards(end: number): Promise<void> {
    await dynamics.prepare(t, y);
    const slope = await dynamics.rate(t, y);
    const sizeOf = (change: Float64Array): number =>
      relativeSize(grid, change, y, dynamics.yPerF(t));
    // The share of the state that changes in unit time.
    const pace = sizeOf(slope);
    if (!Number.isFinite(pace)) diverge('the kernel gives a rate that is not finite');
    wanted ??= firstStep(tolerance, pace);

    for (let rejections = 0; ; rejections++) {
      const remaining = end - t;
      const allowed = Math.min(wanted, dynamics.longestStep(t));
      assertProgress(allowed, rejections);
      const step = stepWithin(allowed, remaining);
      const attempt = await stepper.attempt({ t, y, slope }, step);
      const error = sizeOf(attempt.error) / allowedError(tolerance, pace * step);
      const longest = longestAfter(step, Math.min(allowed, end), rejections > 0);
      wanted = Math.min(idealStep(step, error, stepper.errorPower), longest);

      const isAccepted = error <= 1;
      if (!isAccepted) stepper.forget?.();
      else {
        t = step === remaining ? end : t + step;
        y = negativeTail ? attempt.y : restoreBounds(grid, attempt.y, y, dynamics.yPerF(t));
        if (y !== attempt.y && attempt.y.some((value) => value < 0)) liftedAt = t;
        assertEnergy();
        integration.afterStep?.(dynamics.frame(t, y));
        if (negativeTail) assertSlightTail();
      }
      await integration.afterAttempt?.(t);
      if (isAccepted) return;
    }
  }

  return async (end) => {
    watch = { since: t, attempts: 0 };
    // Members of an ensemble take turns and may share a kernel's factors, so none are kept.
    stepper.forget?.();
    while (t < end) {
      await stepTowards(end);
      const equilibrium = t < end && (await settledState?.(t, y, end));
      if (equilibrium) [t, y] = [end, equilibrium];
    }
    return dynamics.frame(t, negativeTail ? withoutNegativeTail(grid, y) : y);
  };
}
