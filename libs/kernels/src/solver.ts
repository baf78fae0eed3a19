import { InputError, usableCores } from '@ektlab/base';
import { MOMENT_NAMES, type Grid } from '@ektlab/grids';
import type { CollisionKernel, Physics } from './collision-kernel.js';
import { assertSize, resolvePhysics } from './physics.js';
import { assertServes, inTurn, sumOfRates, type Process, type RateError } from './process.js';
import { PROCESSES } from './processes.js';

/** The grid, physics, scatterings and threads of the Monte Carlo solver. */
export interface SolverOptions {
  readonly grid: Grid;
  readonly physics?: Partial<Physics>;
  /**
   * Elastic scatterings in one evaluation: random ones or, on an isotropic grid, points (ω, p, k)
   * of a fixed quadrature. The default depends on the grid and on `purpose`.
   */
  readonly events?: number;
  /** 0 unless given. An isotropic grid draws nothing at random, so there it has no effect. */
  readonly seed?: number;
  /** Threads for an axial or 3D grid; every core unless given. They do not change the result. */
  readonly workers?: number;
  /** An evolution averages over its steps, and so needs fewer scatterings than `rates`, the default. */
  readonly purpose?: 'rates' | 'evolution';
}

/** The error of the sum of two independent rates. */
function inQuadrature(a: RateError, b: RateError): RateError {
  const moments = { ...a.moments };
  for (const name of MOMENT_NAMES) moments[name] = Math.hypot(a.moments[name], b.moments[name]);
  return { nodes: a.nodes.map((error, node) => Math.hypot(error, b.nodes[node])), moments };
}

/** The kernel that is the sum of these processes. */
export function solverOf(processes: readonly Process[], options: SolverOptions): CollisionKernel {
  const { grid, events, seed = 0, workers = usableCores(), purpose = 'rates' } = options;
  const physics = resolvePhysics(options.physics);
  if (events !== undefined && !(events >= 1 && events < Infinity)) {
    throw new InputError(
      `The number of scatterings (events) is ${events}. Give a finite number, at least 1.`,
    );
  }
  if (!(Number.isInteger(workers) && workers >= 1)) {
    throw new InputError(`The number of workers is ${workers}. Give a whole number, at least 1.`);
  }
  assertServes(processes, grid);
  const setting = { grid, physics, scatterings: events, seed, workers, purpose };
  const opened = processes.map((process) => process.open(setting));
  const jacobians = opened.flatMap(({ linearize }) => linearize ?? []);

  return {
    grid,
    physics,
    async evaluate(f, evaluation) {
      assertSize(grid, f);
      const rates = await Promise.all(opened.map((process) => process.rate(f, evaluation)));
      const [elastic, inelastic] = ['elastic', 'inelastic'].map((kind) =>
        rates.filter((_, at) => processes[at].kind === kind),
      );
      const errors = elastic.flatMap(({ error }) => error ?? []);
      return {
        elastic: sumOfRates(
          elastic.map(({ values }) => values),
          grid.size,
        ),
        inelastic: sumOfRates(
          inelastic.map(({ values }) => values),
          grid.size,
        ),
        ...(errors.length > 0 && { elasticError: errors.reduce(inQuadrature) }),
      };
    },
    async resample(f) {
      for (const process of opened) await process.resample?.(f);
    },
    ...(jacobians.length > 0 && {
      linearize: (f, step) => inTurn(jacobians.map((linearize) => linearize(f, step))),
    }),
    async close() {
      for (const process of opened) await process.close?.();
    },
  };
}

/** Both collision kernels of pure glue, computed from their integrals, on a grid of any symmetry. */
export async function createSolver(options: SolverOptions): Promise<CollisionKernel> {
  return solverOf(PROCESSES, options);
}
