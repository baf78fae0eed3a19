import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveSeed } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import { EVOLUTIONS_FOLDER, partsOfFamily, type StoredMember } from '@ektlab/workspace';
import { runCached, type CachedJob } from '../run/cached-job.js';
import type { RunContext } from '../run/context.js';
import { memberFiles } from '../run/members.js';
import { createBreakdownTally } from './breakdown-tally.js';
import { GIVEN_UP, type MemberOutcome, type Observed } from './compare.js';
import { observeMemberJob, observeSolverJob, viscosityJob } from './job.js';
import type { BrokenEvolution, InitialCondition, Observation } from './observation.js';

export interface ObserveOptions {
  /** Whether to keep the curves and to go on to the late time, as the report needs. */
  readonly inFull: boolean;
  /** A member is given up once it has broken down more often than this. */
  readonly allowedBreakdowns?: number;
  onProgress?(fraction: number): void;
  onBreakdown?(member: number, start: InitialCondition, broken: BrokenEvolution): void;
}

/** The solver's η/s. */
export async function viscosityOf(run: RunContext): Promise<number> {
  const input = { physics: run.experiment.physics };
  return (await runCached(run, { kind: viscosityJob, input, folder: EVOLUTIONS_FOLDER })).value;
}

/** Runs an evolution's job, and reads what it wrote. */
async function outcomeOf<Input>(
  run: RunContext,
  job: Omit<CachedJob<Input, void>, 'folder'>,
): Promise<MemberOutcome> {
  const { files } = await runCached(run, { ...job, folder: EVOLUTIONS_FOLDER });
  return JSON.parse(readFileSync(join(run.folder, files[0].path), 'utf8'));
}

/**
 * Evolves each state with the solver and with each member on its own, one job for each evolution.
 * It ends with the state on which the last member is given up.
 */
export async function observeStarts(
  run: RunContext,
  starts: readonly InitialCondition[],
  members: readonly StoredMember[],
  { inFull, allowedBreakdowns, ...listeners }: ObserveOptions,
): Promise<Observed[]> {
  const { physics, model, seed, validation } = run.experiment;
  const lateTime = inFull ? validation.lateTime : undefined;
  const viscosity = starts.some(({ expansion }) => expansion) ? await viscosityOf(run) : undefined;
  const dependsOn = [...observeMemberJob.dependsOn, ...partsOfFamily(model.family)];
  const memberJob = { ...observeMemberJob, dependsOn };
  const tally = createBreakdownTally(allowedBreakdowns);
  const isNoneLeft = (index: number): boolean =>
    members.length > 0 && members.every((_, member) => tally.isGivenUp(member, index));

  async function evolveOne(
    { index, member }: { index: number; member?: number },
    onProgress: (fraction: number) => void,
  ): Promise<MemberOutcome> {
    const start = starts[index];
    const etaOverS = start.expansion ? viscosity : undefined;
    const input = { start, curves: inFull, etaOverS };
    if (member === undefined) {
      if (isNoneLeft(index)) return GIVEN_UP;
      const solving = {
        events: validation.events,
        seed: deriveSeed(seed, 'reference', start.name),
      };
      return outcomeOf(run, {
        kind: observeSolverJob,
        input: { ...input, physics, ...solving },
        onProgress,
      });
    }
    if (tally.isGivenUp(member, index)) return GIVEN_UP;
    const outcome = await outcomeOf(run, {
      kind: memberJob,
      input: { ...input, lateTime, engine: model.engine, stepper: validation.stepper },
      files: memberFiles(run, members[member]),
      onProgress,
    });
    if ('failure' in outcome) {
      tally.record(member, index);
      if (!tally.isGivenUp(member, index)) listeners.onBreakdown?.(member, start, outcome);
    }
    return outcome;
  }

  const evolvers = [undefined, ...members.keys()];
  const outcomes = await mapInPool(
    run,
    starts.flatMap((_, index) => evolvers.map((member) => ({ index, member }))),
    (evolution, _, advance) => evolveOne(evolution, advance),
    listeners.onProgress,
  );
  // Workers may have gone on before a breakdown was known. The result must not depend on that.
  return starts.flatMap((start, index) => {
    if (isNoneLeft(index)) return [];
    const [solver, ...own] = outcomes.slice(index * evolvers.length, (index + 1) * evolvers.length);
    const kept = own.map((outcome, member) =>
      tally.isGivenUp(member, index) ? GIVEN_UP : outcome,
    );
    return [{ start, solver: solver as Observation, members: kept }];
  });
}
