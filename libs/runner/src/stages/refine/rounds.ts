import { familyNamed, reducedMoments } from '@ektlab/surrogates';
import type { RefineRound, StoredMember, StoredShard } from '@ektlab/workspace';
import { compareCase } from '../../evolutions/compare.js';
import { overallError } from '../../evolutions/findings.js';
import type { InitialCondition } from '../../evolutions/observation.js';
import { observeStarts } from '../../evolutions/observe-starts.js';
import type { RunContext } from '../../run/context.js';
import type { RefineConfig } from '../../schema/refine.js';
import {
  exploreStarts,
  labelSnapshots,
  pickSnapshots,
  type RefinedShard,
  type Snapshot,
} from './collect.js';
import { pickStarts, solveStarts } from './evolutions.js';
import type { OwnState } from './own-states.js';
import { retrain } from './retrain.js';
import { exploringStarts } from './starts.js';

/** What stays the same from round to round. */
export interface Refinement {
  readonly run: RunContext;
  readonly refine: RefineConfig;
  readonly own: readonly OwnState[];
  /** The data that the members were first trained on. */
  readonly shards: readonly StoredShard[];
}

/** All that the rounds up to this one have made. Round 0 has only the first members. */
export interface Learned {
  readonly round: number;
  readonly members: readonly StoredMember[];
  readonly picked: readonly Snapshot[];
  readonly refined: readonly RefinedShard[];
  /** The ids of the studies that record the members' further training. */
  readonly studies: readonly number[];
}

/** The parts of a round in their order, with about where each starts and ends in its time. */
export const PHASES = {
  exploring: [0, 0.25],
  labelling: [0.25, 0.4],
  training: [0.4, 0.85],
  measuring: [0.85, 1],
} as const;

/** Gives the function that hears how much of a phase is done. */
export type PhaseProgress = (phase: keyof typeof PHASES) => (fraction: number) => void;

interface Labelled {
  readonly picks: readonly Snapshot[];
  readonly shards: readonly RefinedShard[];
}

function labelsIn(shards: readonly RefinedShard[]): number {
  return shards.reduce((sum, { samples }) => sum + samples, 0);
}

/** Evolves states, and has the solver label those that the members disagree on. */
async function label(
  { run, refine, own }: Refinement,
  before: Learned,
  during: PhaseProgress,
): Promise<Labelled> {
  const { members, picked: earlier } = before;
  const round = before.round + 1;
  const starts = exploringStarts(run.experiment, refine, own, round);
  const budgetSoFar = Math.round((refine.labels * round) / refine.rounds);
  const count = Math.max(budgetSoFar - labelsIn(before.refined), 1);

  if (familyNamed(run.experiment.model.family).ownData) {
    const picked = await pickStarts(run, refine, { starts, members, count }, during('exploring'));
    return { picks: [], shards: await solveStarts(run, picked, round, during('labelling')) };
  }
  const pool = await exploreStarts(run, starts, members, round, during('exploring'));
  const picks = await pickSnapshots(run, refine, { pool, count, earlier, member: members[0] });
  return { picks, shards: await labelSnapshots(run, picks, members, round, during('labelling')) };
}

/** One round: gets new labels, and trains on with them. */
export async function learnRound(
  refinement: Refinement,
  before: Learned,
  during: PhaseProgress,
): Promise<Learned> {
  const { run, refine, shards } = refinement;
  const { members, picked: earlier } = before;
  const round = before.round + 1;
  const { picks, shards: labelled } = await label(refinement, before, during);
  const refined = [...before.refined, ...labelled];
  const trained = await retrain(
    run,
    refine,
    { round, members, shards, refined },
    during('training'),
  );
  return {
    round,
    members: trained.members,
    picked: [...earlier, ...picks],
    refined,
    studies: [...before.studies, ...trained.studies],
  };
}

/** Scores the members against the solver, on evolutions that no round learns from. */
export async function measureRound(
  { run }: Refinement,
  heldOut: readonly InitialCondition[],
  { round, members, refined }: Learned,
  during: PhaseProgress,
): Promise<RefineRound> {
  const observed = await observeStarts(run, heldOut, members, {
    inFull: false,
    onProgress: during('measuring'),
  });
  const cases = observed.map((each) => compareCase(each));
  const error = overallError(
    cases,
    members.length,
    reducedMoments(members[0].elastic.settings.family),
  );
  return { round, labels: labelsIn(refined), error };
}
