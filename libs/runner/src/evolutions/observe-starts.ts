import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deriveSeed } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import { partsOfFamily, type StoredFile, type StoredMember } from '@ektlab/workspace';
import { cross } from 'd3-array';
import { runCached } from '../run/cached-job.js';
import type { RunContext } from '../run/context.js';
import { memberFiles } from '../run/members.js';
import { physicsOf, domainOf } from '../schema/domain.js';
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

/** The solver's η/s, at the experiment's usual λ unless another is given. */
export async function viscosityOf(run: RunContext, lambda?: number): Promise<number> {
  const physics = { ...physicsOf(run.experiment), ...(lambda && { lambda }) };
  return (await runCached(run, viscosityJob, { physics })).value;
}

/** What an evolution's job has written. */
function outcomeIn(
  { folder }: RunContext,
  { files }: { files: readonly StoredFile[] },
): MemberOutcome {
  return JSON.parse(readFileSync(join(folder, files[0].path), 'utf8'));
}

/** Whether more than `allowed` of a member's breakdowns lie before this start. Later ones have no say. */
export function isGivenUp(broken: readonly number[], start: number, allowed = Infinity): boolean {
  return broken.filter((earlier) => earlier < start).length > Math.max(allowed, 0);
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
  const { model, validation } = run.experiment;
  const { physics, seed } = domainOf(run.experiment);
  const { events, stepper } = validation;
  const lateTime = inFull ? validation.lateTime : undefined;
  const couplings = [
    ...new Set(starts.filter(({ expansion }) => expansion).map(({ lambda }) => lambda)),
  ];
  const viscosities = await mapInPool(run, couplings, (lambda) => viscosityOf(run, lambda));
  const dependsOn = [...observeMemberJob.dependsOn, ...partsOfFamily(model.family)];
  const memberJob = { ...observeMemberJob, dependsOn };
  const breakdowns = members.map((): number[] => []);
  const isOut = (member: number, index: number): boolean =>
    isGivenUp(breakdowns[member], index, allowedBreakdowns);
  const isNoneLeft = (index: number): boolean =>
    members.length > 0 && members.every((_, member) => isOut(member, index));

  async function evolveOne(
    [index, member]: [number, number | undefined],
    _: number,
    advance: (fraction: number) => void,
  ): Promise<MemberOutcome> {
    if (member === undefined ? isNoneLeft(index) : isOut(member, index)) return GIVEN_UP;
    const start = starts[index];
    const etaOverS = start.expansion ? viscosities[couplings.indexOf(start.lambda)] : undefined;
    const shared = { start, curves: inFull, etaOverS };
    if (member === undefined) {
      const own = { ...physics, lambda: start.lambda ?? physics.lambda };
      const input = {
        ...shared,
        physics: own,
        events,
        seed: deriveSeed(seed, 'reference', start.name),
      };
      return outcomeIn(run, await runCached(run, observeSolverJob, input, {}, advance));
    }
    const input = { ...shared, lateTime, engine: model.engine, stepper };
    const files = memberFiles(run, members[member]);
    const outcome = outcomeIn(run, await runCached(run, memberJob, input, files, advance));
    if ('failure' in outcome) {
      breakdowns[member].push(index);
      if (!isOut(member, index)) listeners.onBreakdown?.(member, start, outcome);
    }
    return outcome;
  }

  const evolvers = [undefined, ...members.keys()];
  const evolutions = cross(starts.keys(), evolvers);
  const outcomes = await mapInPool(run, evolutions, evolveOne, listeners.onProgress);
  // Workers may have gone on before a breakdown was known. The result must not depend on that.
  return starts.flatMap((start, index) => {
    if (isNoneLeft(index)) return [];
    const [solver, ...own] = outcomes.slice(index * evolvers.length, (index + 1) * evolvers.length);
    const kept = own.map((outcome, member) => (isOut(member, index) ? GIVEN_UP : outcome));
    return [{ start, solver: solver as Observation, members: kept }];
  });
}
