import type { Grid } from '@ektlab/grids';
import type { CollisionKernel } from '@ektlab/kernels';
import { clipped } from './bounds.js';
import { combine, type Equation } from './steppers/stepper.js';

/** The state at one time. */
export interface Frame {
  readonly t: number;
  /** The kernel's grid, rescaled if the plasma expands. */
  readonly grid: Grid;
  readonly f: Float64Array;
}

/** An equation for y, a multiple of f on the kernel's grid that starts equal to it. */
export interface Dynamics extends Equation {
  readonly expands: boolean;
  /** Whether y may stay slightly negative from step to step. Frames never are. */
  readonly negativeTail?: boolean;
  /** Fixes, for the step from here, whatever must not change within a step. */
  prepare(t: number, y: Float64Array): Promise<void>;
  longestStep(t: number): number;
  yPerF(t: number): number;
  frame(t: number, y: Float64Array): Frame;
}

function inert(grid: Grid): Dynamics {
  return {
    expands: false,
    rate: async () => new Float64Array(grid.size),
    linearize: () => (b) => b.slice(),
    prepare: async () => {},
    longestStep: () => Infinity,
    yPerF: () => 1,
    frame: (t, y) => ({ t, grid, f: y.slice() }),
  };
}

/** A plasma that does not expand. */
export function boxDynamics(
  kernel: CollisionKernel,
  collisions: boolean,
  origin?: Float64Array,
): Dynamics {
  if (!collisions) return inert(kernel.grid);
  const linearize = kernel.linearize?.bind(kernel);
  return {
    ...inert(kernel.grid),
    negativeTail: kernel.negativeTail,
    async rate(_, y) {
      const f = kernel.negativeTail ? y : clipped(kernel.grid, y);
      const { elastic, inelastic } = await kernel.evaluate(f, { origin });
      return combine([1, 1], [elastic, inelastic]);
    },
    linearize: linearize && ((_, y, step) => linearize(y, step)),
    prepare: async (_, y) => kernel.resample?.(y),
  };
}
