import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import type { StepperName } from '@ektlab/evolution';
import { gridFromNodes, type Grid } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import { createSolver, shearViscosity, type CollisionKernel, type Physics } from '@ektlab/kernels';
import type { EngineName } from '@ektlab/networks';
import { loadMember, loadModel, reducedMoments } from '@ektlab/surrogates';
import { jobKind } from '../run/cached-job.js';
import { observeMember, observeSolver, type Observing } from './observe.js';

interface ObserveInput extends Observing {
  readonly stem: string;
}

const MILLISECONDS_BETWEEN_REPORTS = 1000;

/** Runs an evolution, sends the share of it that is done, and writes what it gives. */
async function writeOutcome(
  input: ObserveInput,
  context: JobContext,
  open: (grid: Grid) => Promise<CollisionKernel>,
  work: (kernel: CollisionKernel, onProgress: (fraction: number) => void) => Promise<object>,
): Promise<void> {
  let reported = performance.now();
  let sending: Promise<unknown> = Promise.resolve();
  function onProgress(fraction: number): void {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    // A report that is lost must not cost the evolution.
    sending = sending.then(() => context.send(fraction)).catch(() => undefined);
  }

  const kernel = await open(gridFromNodes(input.start.grid));
  try {
    const outcome = await work(kernel, onProgress);
    await writeAtomically(
      join(context.outputFolder, `${input.stem}.json`),
      JSON.stringify(outcome),
    );
  } finally {
    await sending;
    await kernel.close();
  }
}

/** Evolves a state with the solver, and writes the `Observation`. */
function evolveWithSolver(
  input: ObserveInput & { physics: Physics; events?: number; seed: number },
  context: JobContext,
): Promise<void> {
  const { physics, events, seed } = input;
  return writeOutcome(
    input,
    context,
    (grid) => createSolver({ grid, physics, events, seed, workers: 1, purpose: 'evolution' }),
    (kernel, onProgress) => observeSolver(kernel, input, onProgress),
  );
}

/** Evolves a state with the member in the job's files, and writes the `MemberOutcome`. */
async function evolveWithMember(
  input: ObserveInput & { engine?: EngineName; lateTime?: number; stepper?: StepperName },
  context: JobContext,
): Promise<void> {
  const { elastic, inelastic } = context.files;
  const reducedTo = reducedMoments((await loadModel(elastic)).family);
  return writeOutcome(
    input,
    context,
    (grid) => loadMember({ elastic, inelastic }, { grid, engine: input.engine }),
    (kernel, onProgress) => observeMember(kernel, { ...input, reducedTo }, onProgress),
  );
}

async function viscosity({ physics }: { physics: Physics }): Promise<number> {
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
