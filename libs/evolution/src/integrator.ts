import { radialMoment, type Grid } from '@ektlab/grids';
import type { Dynamics, Frame } from './dynamics.js';
import { relativeSize } from './error-norm.js';
import { restorePositivity } from './positivity.js';
import { watchForEquilibrium } from './settling.js';
import type { Stepper } from './steppers/stepper.js';

/** An evolution that cannot go on: its kernel blew up, or its steps shrank to nothing. */
export class DivergenceError extends Error {
  override readonly name = 'DivergenceError';
  /** The last time that was reached. */
  readonly t: number;

  constructor(t: number, cause: string) {
    super(`The evolution diverged at t = ${Number(t.toPrecision(4))}: ${cause}.`);
    this.t = t;
  }
}

export interface Integration {
  readonly grid: Grid;
  readonly dynamics: Dynamics;
  readonly stepper: Stepper;
  readonly tolerance: number;
  /** The most attempts in which the time elapsed must double, or an output time be reached. */
  readonly patience: number;
  /** Called after every attempt, with the time reached. */
  afterAttempt(t: number): Promise<void>;
}

const MOST_GROWTH = 5;
const MOST_SHRINKAGE = 0.2;
const MOST_REJECTIONS = 40;
/** As a share of the time elapsed. */
const LEAST_STEP = 1e-10;
/** Collisions conserve energy. A kernel that has changed it by this factor has blown up. */
const RUNAWAY_ENERGY = 10;

/**
 * Near equilibrium steps grow to the edge of stability, where the state rings at the size of the
 * error allowed. So a step that changes little may err by less, down to a tenth of the tolerance.
 */
function allowedError(tolerance: number, change: number): number {
  return Math.min(Math.max(change, tolerance) / 10, tolerance);
}

/** Adaptive stepping from `y0` at `t0`. Each call goes on to a later time, and returns its frame. */
export function createIntegrator(
  integration: Integration,
  t0: number,
  y0: Float64Array,
): (end: number) => Promise<Frame> {
  const { grid, dynamics, stepper, tolerance, patience } = integration;
  const { expands } = dynamics;
  let [t, y] = [t0, y0];
  let wanted: number | undefined;
  let watch = { since: t0, attempts: 0 };
  const settledState = expands ? undefined : watchForEquilibrium(grid, dynamics, tolerance);
  const initialEnergy = radialMoment(grid, y0, 1);

  function assertProgress(step: number, rejections: number): void {
    if (t - t0 > 2 * (watch.since - t0)) watch = { since: t, attempts: 0 };
    if (
      ++watch.attempts > patience ||
      rejections > MOST_REJECTIONS ||
      step < LEAST_STEP * (t - t0)
    ) {
      throw new DivergenceError(t, `its steps, of ${step.toPrecision(2)}, make no headway`);
    }
  }

  function assertEnergy(): void {
    const ratio = radialMoment(grid, y, 1) / initialEnergy;
    // Expansion changes the energy of y by at most the ratio of the times, either way.
    const bound = RUNAWAY_ENERGY * (expands ? t / t0 : 1);
    if (!(ratio < bound && ratio > 1 / bound)) {
      throw new DivergenceError(
        t,
        `the kernel has multiplied the energy by ${ratio.toPrecision(2)}`,
      );
    }
  }

  async function stepTowards(end: number): Promise<void> {
    await dynamics.prepare(t, y);
    const slope = await dynamics.rate(t, y);
    const pace = relativeSize(grid, slope, y);
    if (!Number.isFinite(pace))
      throw new DivergenceError(t, 'the kernel gives a rate that is not finite');
    wanted ??= Math.sqrt(tolerance) / pace;

    for (let rejections = 0; ; rejections++) {
      const remaining = end - t;
      const allowed = Math.min(wanted, dynamics.longestStep(t));
      assertProgress(allowed, rejections);
      // Two equal steps beat a long one and a sliver.
      const step = 1.05 * allowed >= remaining ? remaining : Math.min(allowed, remaining / 2);
      const attempt = await stepper.attempt({ t, y, slope }, step);
      const error = relativeSize(grid, attempt.error, y) / allowedError(tolerance, pace * step);
      const ideal = Number.isNaN(error) ? 0 : 0.85 * step * error ** (-1 / stepper.errorPower);
      const isAccepted = error <= 1;
      // A step that was cut short to land on `end` says nothing against the longer one.
      const most = rejections > 0 ? step : Math.max(MOST_GROWTH * step, Math.min(allowed, end));
      wanted = Math.min(Math.max(ideal, MOST_SHRINKAGE * step), most);
      if (!isAccepted) stepper.forget?.();
      else {
        y = restorePositivity(grid, attempt.y, y);
        t = step === remaining ? end : t + step;
        assertEnergy();
      }
      await integration.afterAttempt(t);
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
    return dynamics.frame(t, y);
  };
}
