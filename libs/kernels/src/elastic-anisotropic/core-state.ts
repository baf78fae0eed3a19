import { gridTemperature, xiOf, type Grid } from '@ektlab/grids';
import type { Physics } from '../collision-kernel.js';
import { mediumOf } from '../medium.js';
import type { CoreState } from './batches.js';

/** The most βp that keeps the core's exponentials within f32. */
const MOST_EXPONENT = 64;

/** A departure from equilibrium below this share of ξ is the rounding of f64. */
const ROUNDING = 1e-13;

/** Products of smaller f are denormal in f32, and slow. */
const NEGLIGIBLE = 1e-20;

/** `f` as the core takes it, with momenta in multiples of `unit`. */
export function coreStateOf(grid: Grid, physics: Physics, f: Float64Array, unit = 1): CoreState {
  const { p, rays, shells } = grid;
  const entropic = physics.interpolation === 'entropic';
  const beta = Math.min(1 / gridTemperature(grid, f), MOST_EXPONENT / p[p.length - 1]);
  const values = new Float32Array(grid.size);
  let mostOccupancy = 0;
  for (const { species, p: momentum, start } of shells) {
    const thermal = beta * momentum;
    for (let node = start; node < start + rays; node++) {
      if (f[node] > mostOccupancy) mostOccupancy = f[node];
      if (entropic) {
        const departure = thermal - xiOf(species, f[node]);
        values[node] = Math.abs(departure) < ROUNDING * thermal ? 0 : departure * Math.LOG2E;
      } else {
        values[node] = f[node] > NEGLIGIBLE ? f[node] : 0;
      }
    }
  }
  const debyeMass2 = mediumOf(grid, f, physics.lambda).debyeMass2 / unit ** 2;
  return { values, entropic, beta: beta * unit, mostOccupancy, debyeMass2 };
}
