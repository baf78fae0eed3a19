import {
  createGrid,
  gridFromNodes,
  sampleOnGrid,
  speciesParts,
  type Distribution,
  type Grid,
} from '@ektlab/grids';
import { DEFAULT_PHYSICS, type Physics } from '../../collision-kernel.js';
import { conservationOn } from '../../conservation.js';
import type { ProcessSetting } from '../../process.js';
import { createAnisotropicElastic } from '../kernel.js';
import { plainElastic } from './plain-elastic.js';

/** A distribution from a function of px, py and pz. */
export function cartesian(f: (x: number, y: number, z: number) => number): Distribution {
  return (p, cosTheta, phi) => {
    const across = p * Math.sqrt(1 - cosTheta ** 2);
    return f(across * Math.cos(phi), across * Math.sin(phi), p * cosTheta);
  };
}

/** The Kurkela-Zhu state of the reference rates. */
export function squeezed(x: number, y: number, z: number): number {
  const size = Math.hypot(0.8 * x, 1.2 * y, 2.5 * z);
  return (3 * Math.exp((-2 * size ** 2) / 27)) / size;
}

/** A state that has no mirror symmetry, and carries momentum. */
export function lopsided(x: number, y: number, z: number): number {
  const blob = Math.exp(-((x - 1.5) ** 2 + (y + 1) ** 2 + (z - 1) ** 2) / 3);
  return squeezed(x + 0.3 * y, y, z - 0.3 * x) + 0.5 * blob;
}

export function stateOf(grid: Grid, gluons: Distribution, quarks: Distribution): Float64Array {
  return sampleOnGrid(grid, (p, cosTheta, phi, { statistics }) =>
    (statistics === 'bose' ? gluons : quarks)(p, cosTheta, phi),
  );
}

/** `lopsided` gluons. Any quarks lie elsewhere, and all but fill their softest modes. */
export function lopsidedState(grid: Grid): Float64Array {
  const gluons = cartesian(lopsided);
  const quarks = cartesian((x, y, z) => 1 / (1 + 0.3 / lopsided(z, -x, y)));
  return stateOf(grid, gluons, quarks);
}

export async function elasticOn(
  grid: Grid,
  options: Partial<Omit<ProcessSetting, 'physics'>> & {
    physics?: Partial<Physics>;
  } = {},
) {
  const physics = { ...DEFAULT_PHYSICS, ...options.physics };
  const defaults = { scatterings: 2 ** 15, seed: 0, workers: 1, purpose: 'rates' } as const;
  return createAnisotropicElastic({ ...defaults, ...options, grid, physics });
}

/** The mean of independent samples at each node, and the variance of that mean. */
export function meanAndVariance(samples: Float64Array[]) {
  const count = samples.length;
  const mean = samples[0].map((_, node) => samples.reduce((sum, x) => sum + x[node], 0) / count);
  const variance = mean.map(
    (centre, node) =>
      samples.reduce((sum, x) => sum + (x[node] - centre) ** 2, 0) / (count * (count - 1)),
  );
  return { mean, variance };
}

const uneven = gridFromNodes({
  p: [0.2, 0.7, 1.2, 2.5, 4, 6, 9],
  cosTheta: [-1, -0.4, -0.0004, 0, 0.0003, 0.2, 0.7, 1],
  phiCount: 1,
});

/** Between them, these take every path through the core. */
export const COMPARISONS = [
  { name: '3D, odd φ', grid: createGrid({ shape: [6, 5, 7], pmax: 10 }), physics: {} },
  {
    name: '3D, even φ, Debye and linear',
    grid: createGrid({ shape: [6, 4, 4], pmax: 10 }),
    physics: { screening: 'debye', interpolation: 'linear' },
  },
  {
    name: 'axial, one flavour, Debye and linear',
    grid: createGrid({ shape: [8, 5], pmax: 10, equatorFocus: 2, nf: 1 }),
    physics: { screening: 'debye', interpolation: 'linear' },
  },
  { name: 'axial, uneven cos θ, Debye', grid: uneven, physics: { screening: 'debye' } },
  {
    name: '3D, three flavours',
    grid: createGrid({ shape: [5, 4, 5], pmax: 10, nf: 3 }),
    physics: {},
  },
] as const;

const RUNS = 32;

/**
 * Compares the kernel's mean over seeds with the plain form's, node by node, in standard errors.
 * The kernel's map is fitted to a thin, hard shell, which is nothing like the state it is given.
 */
export async function compareWithPlain(
  grid: Grid,
  physics: Partial<Physics>,
  plainScatterings: number,
) {
  const f = lopsidedState(grid);
  const shell = sampleOnGrid(grid, (p) => 0.01 * Math.exp(-((p - 6) ** 2)));
  // Under this map, soft quarks get rare large deposits, and short runs understate their error.
  const scatterings = (grid.plasma.species.length ** 2 * plainScatterings) / RUNS;
  const fast: Float64Array[] = [];
  const plain: Float64Array[] = [];
  for (let seed = 0; seed < RUNS; seed++) {
    const kernel = await elasticOn(grid, { physics, seed, scatterings });
    await kernel.resample(shell);
    fast.push((await kernel.rate(f)).values.map((rate, node) => rate * grid.volume[node]));
    const flows = plainElastic(
      grid,
      { ...DEFAULT_PHYSICS, ...physics },
      f,
      plainScatterings / RUNS,
      seed,
    );
    conservationOn(grid)(f, fast[seed]).conserve(flows);
    plain.push(flows);
  }
  const [ours, theirs] = [fast, plain].map(meanAndVariance);
  const errors = ours.variance.map((variance, node) => Math.sqrt(variance + theirs.variance[node]));
  const pulls = errors.map((error, node) => (ours.mean[node] - theirs.mean[node]) / error);
  const sizesOf = (all: Float64Array) => speciesParts(grid, all).map((own) => Math.hypot(...own));
  return {
    rmsPull: Math.hypot(...pulls) / Math.sqrt(grid.size),
    worstPull: Math.max(...pulls.map(Math.abs)),
    resolution: Math.max(...sizesOf(errors).map((error, own) => error / sizesOf(theirs.mean)[own])),
  };
}
