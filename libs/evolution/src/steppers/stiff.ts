import type { Grid } from '@ektlab/grids';
import { chebyshev } from './chebyshev.js';
import { differenceJacobian } from './difference-jacobian.js';
import { rosenbrock } from './rosenbrock.js';
import type { Equation, Stepper } from './stepper.js';

/** Up to this many nodes for each species, the whole Jacobian is affordable. */
const MOST_DENSE_NODES = 256;
/** Steps crawl if time does not quadruple within this many evaluations for each node. */
const EVALUATIONS_PER_NODE = 4;

function isSmall({ p, rays }: Grid): boolean {
  return p.length * rays <= MOST_DENSE_NODES;
}

/**
 * The attempts in which the elapsed time must double. Chebyshev steps grow with any smooth equation,
 * so where they are all there is, few attempts show that a kernel is too rough to follow.
 */
export function stiffPatience({ linearize }: Equation, grid: Grid): number {
  return linearize || isSmall(grid) ? 10_000 : 200;
}

/**
 * Rosenbrock-W if the kernel offers a Jacobian, and otherwise Runge-Kutta-Chebyshev. On a small
 * grid, if those crawl, as at weak coupling where elastic scattering is stiff too, it goes over to
 * Rosenbrock with the whole Jacobian.
 */
export function stiff(equation: Equation, grid: Grid): Stepper {
  let evaluations = 0;
  const counted: Equation = {
    rate(t, y) {
      evaluations++;
      return equation.rate(t, y);
    },
  };
  const { linearize } = equation;
  const cheap = linearize
    ? rosenbrock(counted, async ({ t, y }, step) => linearize(t, y, step))
    : chebyshev(counted);
  const thorough = rosenbrock(equation, (start, step) => differenceJacobian(equation, start, step));
  let since = 0;

  return {
    errorPower: 3,
    forget() {
      cheap.forget?.();
      thorough.forget?.();
    },
    attempt(start, step) {
      const crawls = isSmall(grid) && evaluations > EVALUATIONS_PER_NODE * grid.size;
      if (!crawls && start.t > 4 * since) [since, evaluations] = [start.t, 0];
      return (crawls ? thorough : cheap).attempt(start, step);
    },
  };
}
