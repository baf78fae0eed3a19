import { scaleGrid, type Grid } from '@ektlab/grids';
import type { Dynamics } from '../dynamics.js';
import { combine } from '../steppers/stepper.js';
import type { ComovingScale } from './comoving-scale.js';
import { createRedshift } from './redshift.js';

/**
 * ∂f/∂τ = (p_z/τ) ∂f/∂p_z + collisions, on a grid whose momenta shrink by a(τ). The unknown is
 * y = (τ/τ₀) a³ f, whose sum over the grid is τn, so every stepper keeps that exactly. The kernels
 * are conformal: on the shrunken grid they give a × what they give on the first, which is `box`.
 * `steers` says whether this evolution's state decides `scale`.
 */
export function bjorkenDynamics(
  grid: Grid,
  box: Dynamics,
  scale: ComovingScale,
  steers: boolean,
): Dynamics {
  const start = scale.laws[0].t;
  const redshift = createRedshift(grid);
  const { linearize } = box;
  const dilution = (t: number): number => (t / start) * scale.at(t).factor ** 3;
  const stateOf = (t: number, y: Float64Array): Float64Array => combine([1 / dilution(t)], [y]);

  return {
    expands: true,
    async rate(t, y) {
      const { factor, exponent } = scale.at(t);
      const collisions = await box.rate(t, stateOf(t, y));
      return combine([factor * dilution(t), 1 / t], [collisions, redshift.rate(y, exponent)]);
    },
    linearize:
      linearize && ((t, y, step) => linearize(t, stateOf(t, y), step * scale.at(t).factor)),
    prepare(t, y) {
      if (steers) scale.steer(t, y);
      return box.prepare(t, stateOf(t, y));
    },
    longestStep: (t) => t * redshift.longestStep,
    yPerF: dilution,
    frame: (t, y) => ({ t, grid: scaleGrid(grid, scale.at(t).factor), f: stateOf(t, y) }),
  };
}
