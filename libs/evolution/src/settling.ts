import { equilibriumOf, type Grid } from '@ektlab/grids';
import { relativeSize } from './error-norm.js';
import type { Equation } from './steppers/stepper.js';

/** So many steps that a fixed point which repels would have shown itself. */
const STEPS_BETWEEN_LOOKS = 100;

/**
 * At equilibrium, stability alone bounds the step, and very late times would cost without limit.
 * Call the result after each step. It gives the equilibrium once the state has stayed within the
 * tolerance of it from one look to the next, if the kernel would leave it there until `end`.
 */
export function watchForEquilibrium(
  grid: Grid,
  equation: Equation,
  tolerance: number,
): (t: number, y: Float64Array, end: number) => Promise<Float64Array | undefined> {
  let steps = 0;
  let wasNear = false;
  let isSettled = false;
  return async (t, y, end) => {
    if (!isSettled && ++steps % STEPS_BETWEEN_LOOKS !== 0) return undefined;
    const equilibrium = equilibriumOf(grid, y);
    const departure = y.map((value, node) => value - equilibrium[node]);
    const isNear = relativeSize(grid, departure, y) < tolerance;
    isSettled =
      wasNear &&
      isNear &&
      (end - t) * relativeSize(grid, await equation.rate(t, equilibrium), y) < tolerance;
    wasNear = isNear;
    return isSettled ? equilibrium : undefined;
  };
}
