import { dot } from '@ektlab/base';
import { mapState } from './distribution.js';
import type { Grid } from './grid.js';
import { radialMoment } from './moments.js';
import { finalStateFactor, landauTemperature, modeEntropy, occupancyAt } from './plasma.js';

/** The thermal state at rest, with no chemical potential. */
export function thermalState(grid: Grid, temperature: number): Float64Array {
  const f = new Float64Array(grid.size);
  for (const { species, p, start } of grid.shells) {
    f.fill(occupancyAt(species, p / temperature), start, start + grid.rays);
  }
  return f;
}

/** The temperature of the thermal state on this grid whose discrete energy is `target`. */
export function temperatureAtEnergy(grid: Grid, target: number): number {
  let temperature = Math.max(landauTemperature(target, grid.plasma), grid.p[0] / 20);
  // Newton's method on ln(energy) against ln T, which is concave, and so converges from any start.
  for (let step = 0; step < 100; step++) {
    let energy = 0;
    let slope = 0;
    for (const { species, p, volume } of grid.shells) {
      const occupancy = occupancyAt(species, p / temperature);
      const share = volume * p * occupancy;
      energy += share;
      slope += (share * finalStateFactor(species, occupancy) * p) / temperature;
    }
    const change = (Math.log(target / energy) * energy) / slope;
    temperature *= Math.exp(change);
    if (!(Math.abs(change) > 1e-14)) break;
  }
  return temperature;
}

/** The temperature of the thermal state on this grid that has the same discrete energy as `f`. */
export function gridTemperature(grid: Grid, f: ArrayLike<number>): number {
  return temperatureAtEnergy(grid, radialMoment(grid, f, 1));
}

/** The state that `f` relaxes to on this grid, if it carries no momentum. */
export function equilibriumOf(grid: Grid, f: ArrayLike<number>): Float64Array {
  return thermalState(grid, gridTemperature(grid, f));
}

/** The entropy density per degree of freedom. */
export function entropy(grid: Grid, f: Float64Array): number {
  return dot(grid.volume, mapState(grid, f, modeEntropy));
}
