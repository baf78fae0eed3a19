import { deriveSeed } from '@ektlab/base';
import { modelConfigurationOf, type Target } from '@ektlab/surrogates';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import { suggestSpace, type Trial } from '@ektlab/tuning';
import { frozenTrials, type StoredShard } from '@ektlab/workspace';
import type { RunContext } from '../../run/context.js';
import type { EarlierResults, Stage, Step } from '../../run/stage.js';
import { targetsOf } from '../../schema/domain.js';
import { trainJob } from '../../training/job.js';
import { runTraining, type Training } from '../../training/run-training.js';
import { evolutionsOf, needsEvolutions, objectivesOf, prepareEvolutions } from './objectives.js';
import { openStudies } from './open-studies.js';
import { restoreStudy, stopperOf } from './restore-study.js';
import { assertAnyResult, budgetOf, runSearches, type Search } from './trial-loop.js';

/** Trials are comparable as long as none of this changes. Budgets and samplers may. */
function studiesOf(run: RunContext, shards: readonly StoredShard[]): StudyRecord[] {
  const { experiment } = run;
  const { space, epochs } = experiment.search;
  const evolutions = evolutionsOf(experiment);
  const definition = {
    space,
    epochs,
    objectives: objectivesOf(experiment),
    ...(evolutions && { evolutions }),
    family: experiment.model.family,
    seed: experiment.seed,
    data: shards.map(({ hash }) => hash),
  };
  return openStudies(run, targetsOf(experiment), definition, (kernel) =>
    objectivesOf(experiment, kernel),
  );
}

interface KernelSearch extends Pick<Training, 'measure'> {
  readonly target: Target;
  readonly record: StudyRecord;
  readonly shards: readonly StoredShard[];
}

async function runTrial(
  run: RunContext,
  { target, record, shards, measure }: KernelSearch,
  trial: Trial,
  advance: (fraction: number) => void,
): Promise<TrialRecord> {
  const { search, model, seed } = run.experiment;
  const { number } = trial;
  const configuration = modelConfigurationOf(model.family, suggestSpace(trial, search.space));
  const { params, distributions } = trial.freeze();
  return runTraining(run, {
    study: record,
    trial: run.store.startTrial({
      studyId: record.id,
      number,
      params,
      distributions,
      attributes: { configuration },
    }),
    input: {
      target,
      configuration,
      epochs: search.epochs,
      seed: deriveSeed(seed, 'trial', target, number),
      keep: false,
      timeInference: record.objectives.includes('inferenceSeconds'),
    },
    data: [shards],
    seconds: search.trialSeconds,
    measure: needsEvolutions(record.objectives) ? measure : undefined,
    shouldStop({ epoch, validationLoss }) {
      advance(epoch / (search.epochs + 1));
      trial.report(epoch, validationLoss);
      return trial.shouldStop();
    },
  });
}

function searchStep(run: RunContext, { generate: { shards } }: EarlierResults): Step<'search'> {
  const studies = studiesOf(run, shards);
  const { search } = run.experiment;
  const ids = studies.map(({ id }) => id);
  return {
    inputs: budgetOf(search, ids),
    files: () => [],
    async work(progress, spent) {
      const measure = evolutionsOf(run.experiment) && (await prepareEvolutions(run, progress));
      const searches = targetsOf(run.experiment).map((target, index): Search => {
        const record = studies[index];
        const trials = frozenTrials(run.store, record.id);
        return {
          record,
          study: restoreStudy(run.experiment, record, { trials, stopper: stopperOf(search) }),
          runTrial: (trial, advance) =>
            runTrial(run, { target, record, shards, measure }, trial, advance),
        };
      });
      await runSearches(run, searches, progress, spent);
      assertAnyResult(run, studies, 'Change search.space, or raise search.trials.');
      return { studies: ids };
    },
  };
}

/** Searches each learned kernel's space up to the budget. */
export const searchStage: Stage<'search'> = {
  name: 'search',
  jobs: [trainJob],
  prepare: async () => searchStep,
};
