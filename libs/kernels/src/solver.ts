import { InputError, usableCores } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { assertSize, flavoursOf } from '@ektlab/grids';
import { physicsOn, resolvePhysics, type CollisionKernel } from './collision-kernel.js';
import { errorOf } from './errors.js';
import { createEvaluationCheck, solverOptions, type SolverOptions } from './options.js';
import { addTo, assertServes, inTurn, type Process } from './process.js';
import { PROCESSES } from './processes.js';
import { secondLawOn } from './second-law.js';

/** The kernel that is the sum of these processes. */
export function solverOf(processes: readonly Process[], options: SolverOptions): CollisionKernel {
  const { grid, events, seed = 0, workers = usableCores(), purpose = 'rates' } = options;
  const physics = resolvePhysics(options.physics);
  assertServes(processes, grid);
  const setting = { grid, physics, scatterings: events, seed, workers, purpose };
  const opened = processes.map((process) => process.open(setting));
  const jacobians = opened.flatMap(({ linearize }) => linearize ?? []);
  const check = createEvaluationCheck();
  const secondLaw = secondLawOn(grid, physics);

  return {
    grid,
    physics: physicsOn(grid, physics),
    async evaluate(f, evaluation) {
      assertSize(grid, f);
      if (evaluation) check(evaluation);
      const rates = await Promise.all(opened.map((process) => process.rate(f, evaluation)));
      const [elastic, inelastic] = ['elastic', 'inelastic'].map((kind) => {
        const [first, ...others] = rates.filter((_, at) => processes[at].kind === kind);
        const sum = first?.values ?? new Float64Array(grid.size);
        for (const { values } of others) addTo(sum, values);
        return sum;
      });
      secondLaw?.(f, { elastic, inelastic });
      const deviations = rates.flatMap((rate) => rate.deviations ?? []);
      if (deviations.length === 0) return { elastic, inelastic };
      return { elastic, inelastic, elasticError: errorOf(grid, deviations) };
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

/** Both collision kernels of the grid's plasma, computed from their integrals, on a grid of any symmetry. */
export async function createSolver(options: SolverOptions): Promise<CollisionKernel> {
  const parsed = parseOptions('createSolver', solverOptions, options);
  const [given, held] = [parsed.physics?.nf, flavoursOf(parsed.grid.plasma)];
  if (given !== undefined && given !== held) {
    throw new InputError(
      `createSolver's physics.nf is ${given}, but its grid has nf = ${held}. ` +
        `Give nf to createGrid, as in createGrid({ shape, nf: ${given} }).`,
    );
  }
  return solverOf(PROCESSES, parsed);
}
