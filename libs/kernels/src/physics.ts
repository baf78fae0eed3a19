import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { DEFAULT_PHYSICS, type Physics } from './collision-kernel.js';

/** The given physics, with defaults for what is absent or undefined. */
export function resolvePhysics({
  lambda = DEFAULT_PHYSICS.lambda,
  screening = DEFAULT_PHYSICS.screening,
  interpolation = DEFAULT_PHYSICS.interpolation,
}: Partial<Physics> = {}): Physics {
  return { lambda, screening, interpolation };
}

export function assertSize(grid: Grid, f: Float64Array): void {
  if (f.length !== grid.size) {
    throw new InputError(
      `The state has ${f.length} values. Give one for each of the kernel's ${grid.size} nodes.`,
    );
  }
}
