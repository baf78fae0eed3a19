import {
  keptRoundOf,
  type RefineRound,
  type StageResults,
  type StoredMember,
} from '@ektlab/workspace';
import { ensembleFiles } from '../../run/members.js';
import type { Progress, Stage, Step } from '../../run/stage.js';
import type { RefineConfig } from '../../schema/refine.js';
import { trainJob } from '../../training/job.js';
import { solveStartJob, spreadJob } from './evolutions.js';
import { exploreJob, labelPicksJob } from './job.js';
import { loadOwnStates } from './own-states.js';
import {
  learnRound,
  measureRound,
  PHASES,
  type Learned,
  type PhaseProgress,
  type Refinement,
} from './rounds.js';
import { measuringStarts } from './starts.js';

/** Reports the round that follows those in `scores`. Round 0 only measures. */
function roundProgress(
  progress: Progress,
  refine: RefineConfig,
  scores: readonly RefineRound[],
): PhaseProgress {
  const round = scores.length;
  const last = scores.at(-1);
  const standing = last
    ? `; held-out error ${last.error.toExponential(2)} at ${last.labels} labels`
    : '';
  return (phase) => {
    const [start, end] = last ? PHASES[phase] : [0, 1];
    return (fraction) =>
      progress(round + start + (end - start) * fraction, refine.rounds + 1, phase + standing);
  };
}

function isLast(refine: RefineConfig, { round, labels, error }: RefineRound): boolean {
  return round >= refine.rounds || labels >= refine.labels || error <= (refine.targetError ?? 0);
}

/** Every part of a round is a job that the store remembers, so a resumed run replays quickly. */
async function runRounds(
  refinement: Refinement,
  members: readonly StoredMember[],
  progress: Progress,
): Promise<StageResults['refine']> {
  const { run, refine, own } = refinement;
  const heldOut = measuringStarts(run.experiment, refine, own);
  const scores: RefineRound[] = [];
  let latest: Learned = { round: 0, members, picked: [], refined: [], studies: [] };
  let kept = latest;

  do {
    const during = roundProgress(progress, refine, scores);
    if (scores.length > 0) latest = await learnRound(refinement, latest, during);
    const score = await measureRound(refinement, heldOut, latest, during);
    scores.push(score);
    if (keptRoundOf(scores) === score) kept = latest;
    run.store.updateStage(run.experimentId, 'refine', { result: { rounds: scores } });
  } while (!isLast(refine, scores[latest.round]));

  run.store.retireStudies(run.experimentId, 'refine', latest.studies);
  if (kept !== latest) {
    const source = kept.round ? `round ${kept.round}` : 'before refining';
    const message = `Keeping the members from ${source}, whose held-out error was the lowest.`;
    run.emit({ kind: 'notice', message });
  }
  return { rounds: scores, members: kept.members, shards: latest.refined };
}

function refineStep(refinement: Refinement, members: readonly StoredMember[]): Step<'refine'> {
  const { run, refine, own } = refinement;
  const { times, events } = run.experiment.validation;
  return {
    inputs: { refine, own: own.map(({ origin }) => ({ origin })), members, times, events },
    files: (result) => [...result.shards, ...Object.values(ensembleFiles(run, result.members))],
    work: (progress) => runRounds(refinement, members, progress),
  };
}

/** Active learning, for an experiment that has a `refine` section. */
export const refineStage: Stage<'refine'> = {
  name: 'refine',
  jobs: [exploreJob, labelPicksJob, spreadJob, solveStartJob, trainJob],
  async prepare(experiment) {
    const { refine } = experiment;
    if (!refine) return undefined;
    const own = await loadOwnStates(experiment);
    return (run, { generate, ensemble }) =>
      refineStep({ run, refine, own, shards: generate.shards }, ensemble.members);
  },
};
