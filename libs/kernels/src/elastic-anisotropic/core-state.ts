import { gridTemperature, mostOccupancy, xiOf, type Grid } from '@ektlab/grids';
import type { Physics } from '../collision-kernel.js';
import { mediumOf } from '../medium.js';
import type { CoreSetting, CoreState } from './batches.js';
import { couplingsOf } from './couplings.js';

/** The most βp that keeps the core's exponentials within f32. */
const MOST_EXPONENT = 64;

/** The core's 2ˣ holds below 126. Only a full mode of quarks far in the tail comes near that. */
const MOST_DEPARTURE = 120;

/** A departure from equilibrium below this share of ξ is the rounding of f64. */
const ROUNDING = 1e-13;

/** Products of smaller f are denormal in f32, and slow. */
const NEGLIGIBLE = 1e-20;

/** The grid and the processes as the core takes them, with momenta in multiples of `unit`. */
export function coreSettingOf(grid: Grid, { screening }: Physics, unit = 1): CoreSetting {
  const { plasma, shape } = grid;
  const nodes = Float32Array.from([...grid.p.map((p) => p / unit), ...grid.cosTheta]);
  return {
    species: plasma.species.length,
    shape,
    nodes,
    couplings: couplingsOf(plasma),
    screening,
  };
}

/** `f` as the core takes it, with momenta in multiples of `unit`. */
export function coreStateOf(grid: Grid, physics: Physics, f: Float64Array, unit = 1): CoreState {
  const { p, rays, shells } = grid;
  const entropic = physics.interpolation === 'entropic';
  const beta = Math.min(1 / gridTemperature(grid, f), MOST_EXPONENT / p[p.length - 1]);
  const values = new Float32Array(grid.size);
  let highest = 0;
  for (const { species, p: momentum, start } of shells) {
    const thermal = beta * momentum;
    const full = mostOccupancy(species);
    for (let node = start; node < start + rays; node++) {
      if (f[node] > highest) highest = f[node];
      if (entropic) {
        const departure = thermal - xiOf(species, f[node]);
        const bits = Math.abs(departure) < ROUNDING * thermal ? 0 : departure * Math.LOG2E;
        values[node] = bits > MOST_DEPARTURE ? MOST_DEPARTURE : bits;
      } else {
        values[node] = f[node] > NEGLIGIBLE ? Math.min(f[node], full) : 0;
      }
    }
  }
  const { debyeMass2, quarkMass2 } = mediumOf(grid, f, physics.lambda);
  return {
    values,
    entropic,
    beta: beta * unit,
    mostOccupancy: highest,
    debyeMass2: debyeMass2 / unit ** 2,
    quarkMass2: quarkMass2 / unit ** 2,
  };
}
