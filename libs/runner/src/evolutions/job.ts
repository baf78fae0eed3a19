import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { gridFromNodes } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import {
  createSolver,
  shearViscosity,
  type CollisionKernel,
  type Physics,
  type PlasmaPhysics,
} from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { loadMember, loadModel, reducedMoments } from '@ektlab/surrogates';
import { jobKind } from '../run/cached-job.js';
import { observe, type Observing } from './observe.js';

interface ObserveInput extends Observing {
  readonly stem: string;
}

const MILLISECONDS_BETWEEN_REPORTS = 1000;

/** Runs an evolution, sends the share of it that is done, and writes what it gives. */
async function writeOutcome(
  role: 'solver' | 'member',
  kernel: CollisionKernel,
  input: ObserveInput,
  context: JobContext,
): Promise<void> {
  let reported = performance.now();
  let sending: Promise<unknown> = Promise.resolve();
  function onProgress(fraction: number): void {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    // A report that is lost must not cost the evolution.
    sending = sending.then(() => context.send(fraction)).catch(() => undefined);
  }

  try {
    const outcome = JSON.stringify(await observe(role, kernel, input, onProgress));
    await writeAtomically(join(context.outputFolder, `${input.stem}.json`), outcome);
  } finally {
    await sending;
    await kernel.close();
  }
}

/** Evolves a state with the solver, and writes the `Observation`. */
async function evolveWithSolver(
  input: ObserveInput & { physics: Physics; events?: number; seed: number },
  context: JobContext,
): Promise<void> {
  const { physics, events, seed } = input;
  const grid = gridFromNodes(input.start.grid);
  const solver = await createSolver({
    grid,
    physics,
    events,
    seed,
    workers: 1,
    purpose: 'evolution',
  });
  return writeOutcome('solver', solver, input, context);
}

/** Evolves a state with the member in the job's files, and writes the `MemberOutcome`. */
async function evolveWithMember(
  input: ObserveInput & { engine?: EngineName },
  context: JobContext,
): Promise<void> {
  const { elastic, inelastic } = context.files;
  const reducedTo = reducedMoments((await loadModel(elastic)).family);
  const grid = gridFromNodes(input.start.grid);
  const member = await loadMember(
    { elastic, inelastic, lambda: input.start.lambda },
    { grid, engine: input.engine },
  );
  return writeOutcome('member', member, { ...input, reducedTo }, context);
}

async function viscosity({ physics }: { physics: PlasmaPhysics }): Promise<number> {
  return (await shearViscosity({ ...physics, workers: 1 })).etaOverS;
}

export const observeSolverJob = jobKind(
  'observeSolver',
  ['states', 'steppers', 'solver'],
  evolveWithSolver,
);
export const observeMemberJob = jobKind(
  'observeMember',
  ['states', 'steppers', 'surrogates', 'solver'],
  evolveWithMember,
);
export const viscosityJob = jobKind('viscosity', ['solver'], viscosity);
