/** The ideal step would just meet the tolerance, and fail half the time. Aim below it. */
const SAFETY = 0.85;
/** An error estimate holds only near the step that gave it, so one step may differ this much. */
const MOST_GROWTH = 5;
const MOST_SHRINKAGE = 0.2;
/** A step may stretch this far to land on an output time. It stays within the safety margin. */
const MOST_STRETCH = 1.05;
/** A step may err by one part in this many of what it changes. */
const CHANGE_PER_ERROR = 10;

/**
 * Near equilibrium steps grow to the edge of stability, where the state rings at the size of the
 * error allowed. So a step that changes little may err by less, down to a tenth of the tolerance.
 */
export function allowedError(tolerance: number, change: number): number {
  return Math.min(Math.max(change, tolerance) / CHANGE_PER_ERROR, tolerance);
}

/** Euler's method errs by about (pace × step)², and no stepper does worse. */
export function firstStep(tolerance: number, pace: number): number {
  return Math.sqrt(tolerance) / pace;
}

/** The step to take when an output time is `remaining` ahead. */
export function stepWithin(allowed: number, remaining: number): number {
  if (MOST_STRETCH * allowed >= remaining) return remaining;
  // Two equal steps beat a long one and a sliver.
  return Math.min(allowed, remaining / 2);
}

/** `error` is in units of the error allowed, and grows as the step to the power `errorPower`. */
export function idealStep(step: number, error: number, errorPower: number): number {
  const ideal = Number.isNaN(error) ? 0 : SAFETY * step * error ** (-1 / errorPower);
  return Math.max(ideal, MOST_SHRINKAGE * step);
}

/** The longest step after this one. `uncut` is what it would have been with no output time ahead. */
export function longestAfter(step: number, uncut: number, followsRejection: boolean): number {
  // A step that was cut short to land on an output time says nothing against the longer one.
  return followsRejection ? step : Math.max(MOST_GROWTH * step, uncut);
}
