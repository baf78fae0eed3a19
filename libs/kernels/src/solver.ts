import { InputError, usableCores } from '@ektlab/base';
import { MOMENT_NAMES, moments, type Grid } from '@ektlab/grids';
import type { CollisionKernel, Physics } from './collision-kernel.js';
import { createAnisotropicElastic, type AnisotropicElastic } from './elastic-anisotropic/kernel.js';
import { createIsotropicElastic } from './elastic-isotropic/isotropic-elastic.js';
import { createInelasticKernel } from './inelastic/inelastic-kernel.js';
import { assertSize, resolvePhysics } from './physics.js';

/** The grid, physics, events and threads of the Monte Carlo solver. */
export interface SolverOptions {
  readonly grid: Grid;
  readonly physics?: Partial<Physics>;
  /**
   * Elastic scatterings in one evaluation: random events or, on an isotropic grid, points (ω, p, k)
   * of a fixed quadrature. The default depends on the grid and on `purpose`.
   */
  readonly events?: number;
  /** 0 unless given. An isotropic grid draws nothing at random, so there it has no effect. */
  readonly seed?: number;
  /** Threads for an axial or 3D grid; every core unless given. They do not change the result. */
  readonly workers?: number;
  /** An evolution averages over its steps, and so needs fewer events than `rates`, the default. */
  readonly purpose?: 'rates' | 'evolution';
}

type Elastic = Pick<AnisotropicElastic, 'rate'> & Partial<AnisotropicElastic>;

const LEAST_TRANSFERS = 8;
const MOST_TRANSFERS = 512;

/** The error is the distance from a rule with twice as many energy transfers. */
function quadratureElastic(grid: Grid, physics: Physics, events?: number): Elastic {
  const wanted =
    events === undefined ? Math.min(Math.max(32, grid.size / 2), 96) : events / grid.size ** 2;
  const transfers = 2 * Math.round(Math.min(Math.max(wanted, LEAST_TRANSFERS), MOST_TRANSFERS) / 2);
  const rule = createIsotropicElastic(grid, physics, transfers);
  let finerRule: typeof rule | undefined;
  return {
    async rate(f, { errors = false } = {}) {
      const values = rule(f);
      if (!errors) return { values };
      finerRule ??= createIsotropicElastic(grid, physics, 2 * transfers);
      const difference = finerRule(f).map((finer, node) => finer - values[node]);
      const sizes = moments(grid, difference);
      for (const name of MOMENT_NAMES) sizes[name] = Math.abs(sizes[name]);
      return { values, error: { nodes: difference.map(Math.abs), moments: sizes } };
    },
  };
}

/** Both collision kernels of pure glue, computed from their integrals, on a grid of any symmetry. */
export async function createSolver(options: SolverOptions): Promise<CollisionKernel> {
  const { grid, events, seed = 0, workers = usableCores(), purpose = 'rates' } = options;
  const physics = resolvePhysics(options.physics);
  if (events !== undefined && !(events >= 1 && events < Infinity)) {
    throw new InputError(`The number of events is ${events}. Give a finite number, at least 1.`);
  }
  if (!(Number.isInteger(workers) && workers >= 1)) {
    throw new InputError(`The number of workers is ${workers}. Give a whole number, at least 1.`);
  }
  const inelastic = createInelasticKernel(grid, physics);
  const elastic: Elastic =
    grid.symmetry === 'isotropic'
      ? quadratureElastic(grid, physics, events)
      : await createAnisotropicElastic({ grid, physics, events, seed, workers, purpose });

  return {
    grid,
    physics,
    async evaluate(f, evaluation) {
      assertSize(grid, f);
      // The elastic kernel's threads start first, and work while this one splits.
      const scattering = elastic.rate(f, evaluation);
      const splitting = inelastic.rate(f);
      const { values, error } = await scattering;
      return { elastic: values, inelastic: splitting, ...(error && { elasticError: error }) };
    },
    resample: elastic.resample,
    linearize: inelastic.linearize,
    close: async () => elastic.close?.(),
  };
}
