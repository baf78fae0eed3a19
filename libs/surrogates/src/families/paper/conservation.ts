import { statisticsSign } from '@ektlab/grids';
import { directionsOf, projectOnRays } from '../../state/directions.js';
import {
  energyAlongRays,
  heatCapacity,
  type RelaxingState,
} from '../../state/final-equilibrium.js';
import { fourMomentum, rayTensor, solveGram } from '../../state/ray-sums.js';

/**
 * Principal components carry neither energy nor momentum, but rounding and a change of frame leave
 * a little. This takes it out of `rate`, as a change of the final temperature and velocity.
 */
export function conserveEnergy(rate: Float64Array, { grid, equilibrium }: RelaxingState): void {
  const { shells, rays } = grid;
  const directions = directionsOf(grid);
  const [[rest, ...flow]] = solveGram(rayTensor(directions, heatCapacity(grid, equilibrium.f)), [
    fourMomentum(directions, energyAlongRays(grid, rate)),
  ]);
  const along = projectOnRays(directions, flow);
  for (const { species, p, start } of shells) {
    const sign = statisticsSign(species);
    for (let ray = 0; ray < rays; ray++) {
      const f = equilibrium.f[start + ray];
      rate[start + ray] -= f * (1 + sign * f) * p * (rest + along[ray]);
    }
  }
}
