import { createRandom } from '@ektlab/base';
import { mapState, QUARK, sampleOnGrid, type Grid } from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { initialNetwork } from '@ektlab/networks';
import { familyNamed } from '../families/registry.js';
import type { Model, Target } from '../family/model.js';
import { THERMAL_RANGE } from '../state/training-range.js';

/** A model with random weights: whatever holds for it holds by construction. */
export function untrainedModel(grid: Grid, family: string, target: Target, seed = 0): Model {
  const shape = familyNamed(family).shape(grid);
  const network = initialNetwork({ ...shape, hidden: [24], activation: 'silu' }, seed);
  return {
    family,
    target,
    grid: grid.nodes,
    physics: DEFAULT_PHYSICS,
    range: THERMAL_RANGE,
    network,
  };
}

export type Formula = (px: number, py: number, pz: number) => number;

/** The formula gives the gluons' f. Quarks get one below 1, and both are thermal if that is. */
export function sample(grid: Grid, formula: Formula): Float64Array {
  return sampleOnGrid(grid, (p, cosTheta, phi, { statistics }) => {
    const across = p * Math.sqrt(1 - cosTheta ** 2);
    const f = formula(across * Math.cos(phi), across * Math.sin(phi), p * cosTheta);
    return statistics === 'bose' ? f : f / (1 + 2 * f);
  });
}

/** The state with its quarks' f multiplied by `factor`. */
export function withQuarks(grid: Grid, f: Float64Array, factor: number): Float64Array {
  return mapState(grid, f, ({ name }, value) => (name === QUARK.name ? factor * value : value));
}

/** A squeezed state of a random temperature, which moves unless `drift` is zero. */
export function randomFormula(seed: number, drift = 0.2): Formula {
  const random = createRandom(seed, 'state');
  const [a, b, c] = [0, 1, 2].map(() => random.uniform(0.75, 1.6));
  const [u, v, w] = [0, 1, 2].map(() => random.uniform(-drift, drift));
  const amplitude = random.uniform(0.4, 2);
  return (px, py, pz) =>
    amplitude / Math.expm1(Math.hypot(a * px, b * py, c * pz) - u * px - v * py - w * pz);
}

export function relativeDistance(a: ArrayLike<number>, b: ArrayLike<number>, grid: Grid): number {
  let [error, size] = [0, 0];
  for (let node = 0; node < grid.size; node++) {
    const weight =
      grid.shells[Math.floor(node / grid.rays)].p ** 6 * grid.rayShare[node % grid.rays];
    error += weight * (a[node] - b[node]) ** 2;
    size += weight * b[node] ** 2;
  }
  return Math.sqrt(error / size);
}
