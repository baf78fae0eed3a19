import { keepBusy } from '@ektlab/jobs';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import type { Study, StudyOptions, Trial } from '@ektlab/tuning';
import { sort, sum } from 'd3-array';
import type { RunContext } from '../run/context.js';
import type { Progress, Step } from '../run/stage.js';
import type { SearchSettings } from '../schema/search.js';
import { subjectOf } from './open-studies.js';
import { restoreStudy } from './restore-study.js';
import type { StartedTrial } from './supervise.js';

type SearchRun = RunContext<{
  readonly name: string;
  readonly seed: number;
  readonly search: SearchSettings;
}>;

/** One study of a search, with the trials and the stopper that its sampler goes on from. */
export interface Search extends Pick<StudyOptions, 'trials' | 'stopper'> {
  readonly record: StudyRecord;
  /** Runs a trial to its end, and records it. It may say on the way what share of it is done. */
  runTrial(trial: Trial, advance: (fraction: number) => void): Promise<TrialRecord>;
}

type SampledSearch = Search & { readonly study: Study };

/** Records the start of a trial that has drawn this configuration. */
export function startTrial(
  run: SearchRun,
  study: StudyRecord,
  drawn: Trial,
  configuration: object,
): StartedTrial {
  const { number, params, distributions } = drawn.freeze();
  const row = { studyId: study.id, number, params, distributions, attributes: { configuration } };
  return { study, trial: run.store.startTrial(row), seconds: run.experiment.search.trialSeconds };
}

/** Runs searches side by side, so that they share a budget in time equally. */
async function runSearches(
  run: SearchRun,
  searches: readonly SampledSearch[],
  progress: Progress,
  spent: number,
): Promise<void> {
  const { trials, seconds = Infinity } = run.experiment.search;
  const began = performance.now();
  const elapsed = (): number => spent + (performance.now() - began) / 1000;
  const [objective] = searches[0].record.objectives;

  const underWay = new Map<Trial, number>();
  let tallies = searches.map(({ record }) => run.store.tally(record.id));

  function report(): void {
    const finished = sum(tallies, (tally) => Math.min(tally.finished, trials));
    const done = finished + sum(underWay.values());
    const total = trials * searches.length;
    const best = tallies.map(({ bestLoss }) => bestLoss?.toExponential(2) ?? 'none yet').join(', ');
    progress(
      Math.min(Math.max(done, (total * elapsed()) / seconds), total),
      total,
      `${finished} trials, best ${objective} ${best}`,
    );
  }

  function nextTrial({ study }: SampledSearch): Trial | undefined {
    const [interrupted] = study.interrupted;
    if (interrupted) return study.resume(interrupted.number);
    const inTime = elapsed() < seconds || study.trials.length === 0;
    return study.trials.length < trials && inTime && !study.exhausted ? study.ask() : undefined;
  }

  async function follow({ study, runTrial }: SampledSearch, trial: Trial): Promise<void> {
    const { state, values } = await runTrial(trial, (fraction) => {
      underWay.set(trial, fraction);
      report();
    });
    const pruned = state === 'pruned' && { state, values: values ?? undefined };
    study.tell(trial, pruned || (values ?? { state: 'failed' }));
    underWay.delete(trial);
    tallies = searches.map(({ record }) => run.store.tally(record.id));
    report();
  }

  report();
  await keepBusy(run, () => {
    for (const search of sort(searches, ({ study }) => study.trials.length)) {
      const trial = nextTrial(search);
      if (trial) return follow(search, trial);
    }
    return undefined;
  });
}

/**
 * Searches these studies up to the budget. `prepare` is called only if there is work left. If every
 * trial of a study has failed, so does the stage, with `remedy`.
 */
export function searchStep(
  run: SearchRun,
  studies: readonly StudyRecord[],
  remedy: string,
  prepare: (progress: Progress) => Promise<Search[]>,
): Step<'search'> {
  const { trials, seconds, sampler } = run.experiment.search;
  const ids = studies.map(({ id }) => id);
  return {
    inputs: { ids, trials, seconds, sampler },
    async work(progress, spent) {
      const searches = (await prepare(progress)).map((search) => ({
        ...search,
        study: restoreStudy(run.experiment, search.record, search),
      }));
      await runSearches(run, searches, progress, spent);
      for (const study of studies) {
        const records = run.store.trials(study.id);
        if (records.some(({ state }) => state !== 'failed')) continue;
        throw new Error(
          `All ${records.length} trials of ${subjectOf(study)} failed. The first: ${records[0].error} ${remedy}`,
        );
      }
      return { studies: ids };
    },
  };
}
