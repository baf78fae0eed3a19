import { familyNamed } from '@ektlab/surrogates';
import { keptRoundOf, ORIGIN, type RefineRound, type StageResults } from '@ektlab/workspace';
import type { RunContext } from '../../run/context.js';
import type { EarlierResults, Progress, Stage } from '../../run/stage.js';
import type { RefineConfig } from '../../schema/refine.js';
import { trainJob } from '../../training/job.js';
import { scoreJob } from '../../training/score.js';
import { drawsEvents, eventSpreadJob, labelCellsJob, labelEventsAndEvolutions } from './events.js';
import { exploreJob, labelPicksJob, solveStartJob, spreadJob } from './job.js';
import { createMeasure } from './measure.js';
import { loadOwnStates, type OwnStart } from './own-states.js';
import { dataOf, retrain } from './retrain.js';
import { PHASES, trainingSamples, type RefinedShard, type Round, type Snapshot } from './round.js';
import { labelSnapshots } from './snapshots.js';
import { exploringStarts } from './starts.js';

/** Reports the round that follows those in `scores`. Round 0 only measures. */
function roundProgress(
  progress: Progress,
  refine: RefineConfig,
  scores: readonly RefineRound[],
): Round['during'] {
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
  run: RunContext,
  { refine, own }: { refine: RefineConfig; own: readonly OwnStart[] },
  { generate, ensemble }: EarlierResults,
  progress: Progress,
): Promise<StageResults['refine']> {
  const label = familyNamed(run.experiment.model.family).ownData
    ? labelEventsAndEvolutions
    : labelSnapshots;
  const measure = createMeasure(run, refine, own, generate.shards);
  const scores: RefineRound[] = [];
  const membersByRound = [ensemble.members];
  const earlier: Snapshot[] = [];
  const refined: RefinedShard[] = [];
  const studies: number[] = [];

  do {
    const number = scores.length;
    const during = roundProgress(progress, refine, scores);
    if (number > 0) {
      const budgetSoFar = Math.round((refine.labels * number) / refine.rounds);
      const count = Math.max(budgetSoFar - trainingSamples(refined), 1);
      const starts = exploringStarts(run.experiment, refine, number, own);
      const members = membersByRound[number - 1];
      const round = { run, refine, number, members, starts, count, earlier, during };
      const { picks, shards } = await label(round);
      for (const pick of picks) earlier.push(pick);
      refined.push(...shards);
      const trained = await retrain(round, dataOf(refine, generate.shards, refined));
      studies.push(...trained.studies);
      membersByRound.push(trained.members);
    }
    const { members, ...measured } = await measure(membersByRound[number], during('measuring'));
    membersByRound[number] = members;
    scores.push({ round: number, labels: trainingSamples(refined), ...measured });
    run.store.updateStage(run.experimentId, 'refine', { result: { rounds: scores } });
  } while (!isLast(refine, scores[scores.length - 1]));

  run.store.retireStudies(run.experimentId, 'refine', studies);
  const { round: kept } = keptRoundOf(scores);
  if (kept < scores.length - 1) {
    const source = kept ? `round ${kept}` : 'before refining';
    run.notify(`Keeping the members from ${source}, whose held-out error was the lowest.`);
  }
  return { rounds: scores, members: membersByRound[kept], shards: refined };
}

const EVENT_JOBS = [eventSpreadJob, labelCellsJob, scoreJob];

/** Active learning, for an experiment that has a `refine` section. */
export const refineStage: Stage<'refine'> = {
  name: 'refine',
  jobs: [exploreJob, labelPicksJob, spreadJob, solveStartJob, trainJob, ...EVENT_JOBS],
  isWanted: ({ refine }) => refine !== undefined,
  check: loadOwnStates,
  async step(run, earlier) {
    const { refine, validation } = run.experiment;
    if (!refine) throw new Error('The experiment has no refine section.');
    const own = await loadOwnStates(run.experiment);
    const origins = own.map((start) => ({ origin: start[ORIGIN].own }));
    const { times, events } = validation;
    return {
      inputs: { refine, own: origins, members: earlier.ensemble.members, times, events },
      idleJobs: drawsEvents(run.experiment) ? [] : EVENT_JOBS,
      work: (progress) => runRounds(run, { refine, own }, earlier, progress),
    };
  },
};
