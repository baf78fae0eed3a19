import { evolve, type EvolveOptions, type Frame } from '@ektlab/evolution';
import { parseFormula } from '@ektlab/formats';
import { GLUON, sampleOnGrid, type Grid, type PlasmaDistribution } from '@ektlab/grids';
import { createSolver, type CollisionKernel, type SolverOptions } from '@ektlab/kernels';
import { timed } from '../clock.js';

/** The formulas of the gluons and of the quarks, as the references in `datasets` name them. */
export interface Start {
  readonly f: string;
  readonly quarkF?: string;
}

interface Run {
  readonly frames: Frame[];
  readonly seconds: number;
  readonly processorSeconds: number;
  readonly evaluations: number;
}

export function distributionOf({ f, quarkF = '0' }: Start): PlasmaDistribution {
  const [gluons, quarks] = [f, quarkF].map((formula) => parseFormula(formula).distribution);
  return (p, cosTheta, phi, { name }) => (name === GLUON.name ? gluons : quarks)(p, cosTheta, phi);
}

/** A whole evolution with the solver. Its time includes making the solver. */
export async function runEvolution(
  grid: Grid,
  start: Start,
  options: EvolveOptions,
  solverOptions?: Omit<SolverOptions, 'grid'>,
): Promise<Run> {
  const f = sampleOnGrid(grid, distributionOf(start));
  let evaluations = 0;
  const { value, seconds, wallSeconds } = await timed(async () => {
    const solver = await createSolver({ grid, purpose: 'evolution', ...solverOptions });
    const evaluate: CollisionKernel['evaluate'] = (state) => {
      evaluations++;
      return solver.evaluate(state);
    };
    return evolve({ ...solver, evaluate }, f, options).finally(() => solver.close());
  });
  return { frames: value, evaluations, seconds: wallSeconds, processorSeconds: seconds };
}
