import { usableCores } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { MOMENT_NAMES } from '@ektlab/grids';
import type { CollisionKernel } from './collision-kernel.js';
import { solverOptions, type SolverOptions } from './options.js';
import { assertSize, resolvePhysics } from './physics.js';
import { assertServes, inTurn, sumOfRates, type Process, type RateError } from './process.js';
import { PROCESSES } from './processes.js';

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
      const parts: Record<Process['kind'], Float64Array[]> = { elastic: [], inelastic: [] };
      const errors: RateError[] = [];
      rates.forEach(({ values, error }, at) => {
        parts[processes[at].kind].push(values);
        if (error) errors.push(error);
      });
      const sums = {
        elastic: sumOfRates(parts.elastic, grid.size),
        inelastic: sumOfRates(parts.inelastic, grid.size),
      };
      return errors.length > 0 ? { ...sums, elasticError: errors.reduce(inQuadrature) } : sums;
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
  return solverOf(PROCESSES, parseOptions('createSolver', solverOptions, options));
}
