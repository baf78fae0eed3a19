import { deriveSeed } from '@ektlab/base';
import { modelConfigurationOf, type Target } from '@ektlab/surrogates';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import { suggestSpace, type Trial } from '@ektlab/tuning';
import { frozenTrials, type StoredShard } from '@ektlab/workspace';
import type { RunContext } from '../../run/context.js';
import type { Stage } from '../../run/stage.js';
import { targetsOf } from '../../schema/domain.js';
import { trainJob } from '../../training/job.js';
import { runTraining, type Training } from '../../training/run-training.js';
import { scoreJob } from '../../training/score.js';
import { openStudies } from '../../trials/open-studies.js';
import { stopperOf } from '../../trials/restore-study.js';
import { searchStep, startTrial } from '../../trials/search-step.js';
import {
  evolutionsOf,
  isScored,
  needsEvolutions,
  objectivesOf,
  prepareMeasure,
} from './objectives.js';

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

function runTrial(
  run: RunContext,
  { study, data, measure }: Pick<Training, 'study' | 'data' | 'measure'>,
  trial: Trial,
  advance: (fraction: number) => void,
): Promise<TrialRecord> {
  const { search, model, seed } = run.experiment;
  const target = study.name as Target;
  const configuration = modelConfigurationOf(model.family, suggestSpace(trial, search.space));
  return runTraining(run, {
    ...startTrial(run, study, trial, configuration),
    input: {
      target,
      configuration,
      epochs: search.epochs,
      seed: deriveSeed(seed, 'trial', target, trial.number),
      keep: false,
      timeInference: study.objectives.includes('inferenceSeconds'),
    },
    data,
    measure: needsEvolutions(study.objectives) ? measure : undefined,
    // A trial is not done with its last epoch.
    advance: (fraction) => advance((fraction * search.epochs) / (search.epochs + 1)),
    shouldStop({ epoch, validationLoss }) {
      trial.report(epoch, validationLoss);
      return trial.shouldStop();
    },
  });
}

/** Searches each learned kernel's space up to the budget. */
export const searchStage: Stage<'search'> = {
  name: 'search',
  jobs: [trainJob, scoreJob],
  async step(run, { generate: { shards } }) {
    const studies = studiesOf(run, shards);
    const remedy = 'Change search.space, or raise search.trials.';
    const step = await searchStep(run, studies, remedy, async (progress) => {
      const measure = evolutionsOf(run.experiment) && (await prepareMeasure(run, shards, progress));
      return studies.map((study) => ({
        record: study,
        trials: frozenTrials(run.store, study.id),
        stopper: stopperOf(run.experiment.search),
        runTrial: (trial, advance) =>
          runTrial(run, { study, data: [shards], measure }, trial, advance),
      }));
    });
    return { ...step, idleJobs: isScored(run.experiment) ? [] : [scoreJob] };
  },
};
