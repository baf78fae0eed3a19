import type { Grid } from './grid.js';
import { radialMoment } from './moments.js';

/** The Bose-Einstein state at rest. */
export function thermalState(grid: Grid, temperature: number): Float64Array {
  const f = new Float64Array(grid.size);
  grid.p.forEach((p, i) => {
    f.fill(1 / Math.expm1(p / temperature), i * grid.rays, (i + 1) * grid.rays);
  });
  return f;
}

/** The continuum's temperature for the energy ⟨p⟩ per degree of freedom. */
export function landauTemperature(energy: number): number {
  return ((30 * energy) / Math.PI ** 2) ** 0.25;
}

/** The temperature of the thermal state on this grid whose discrete energy is `target`. */
export function temperatureAtEnergy(grid: Grid, target: number): number {
  let temperature = Math.max(landauTemperature(target), grid.p[0] / 20);
  // Newton's method on ln(energy) against ln T, which is concave, and so converges from any start.
  for (let step = 0; step < 100; step++) {
    let energy = 0;
    let slope = 0;
    grid.p.forEach((p, i) => {
      const occupancy = 1 / Math.expm1(p / temperature);
      const share = grid.radialVolume[i] * p * occupancy;
      energy += share;
      slope += (share * (1 + occupancy) * p) / temperature;
    });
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

/** The entropy density ⟨(1+f) ln(1+f) − f ln f⟩, per degree of freedom. */
export function entropy(grid: Grid, f: Float64Array): number {
  return f.reduce(
    (sum, x, node) =>
      x > 0 ? sum + grid.volume[node] * ((1 + x) * Math.log1p(x) - x * Math.log(x)) : sum,
    0,
  );
}
