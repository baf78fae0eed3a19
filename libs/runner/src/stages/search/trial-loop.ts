import { keepBusy } from '@ektlab/jobs';
import type { StoreReader, StudyRecord, TrialRecord } from '@ektlab/tracking';
import type { Study, Trial } from '@ektlab/tuning';
import type { AnyRun, RunContext } from '../../run/context.js';
import type { Progress } from '../../run/stage.js';
import type { SearchSettings } from '../../schema/search.js';
import { subjectOf } from './open-studies.js';

type Tally = ReturnType<StoreReader['tally']>;

export interface Search {
  readonly record: StudyRecord;
  readonly study: Study;
  /** Runs a trial to its end, and records it. It may say on the way what share of it is done. */
  runTrial(trial: Trial, advance: (fraction: number) => void): Promise<TrialRecord>;
}

/** All that decides whether a search of these studies is done. */
export function budgetOf({ trials, seconds, sampler }: SearchSettings, ids: number[]): object {
  return { ids, trials, seconds, sampler };
}

async function runAndTell(
  { study, runTrial }: Search,
  trial: Trial,
  advance: (fraction: number) => void,
): Promise<void> {
  const { state, values } = await runTrial(trial, advance);
  study.tell(
    trial,
    state === 'pruned' ? { state, values: values ?? undefined } : (values ?? { state: 'failed' }),
  );
}

/** Runs searches side by side, so that they share a budget in time equally. */
export async function runSearches(
  run: RunContext<{ readonly name: string; readonly search: SearchSettings }>,
  searches: readonly Search[],
  progress: Progress,
  spent: number,
): Promise<void> {
  const { trials, seconds = Infinity } = run.experiment.search;
  const began = performance.now();
  const elapsed = (): number => spent + (performance.now() - began) / 1000;
  const [objective] = searches[0].record.objectives;

  const underWay = new Map<Trial, number>();
  const count = (): Tally[] => searches.map(({ record }) => run.store.tally(record.id));
  let tallies = count();

  function report(): void {
    const finished = tallies.reduce((sum, tally) => sum + Math.min(tally.finished, trials), 0);
    const done = [...underWay.values()].reduce((sum, share) => sum + share, finished);
    const total = trials * searches.length;
    const best = tallies.map(({ bestLoss }) => bestLoss?.toExponential(2) ?? 'none yet').join(', ');
    progress(
      Math.min(Math.max(done, (total * elapsed()) / seconds), total),
      total,
      `${finished} trials, best ${objective} ${best}`,
    );
  }

  function nextTrial({ study }: Search): Trial | undefined {
    const [interrupted] = study.interrupted;
    if (interrupted) return study.resume(interrupted.number);
    const inTime = elapsed() < seconds || study.trials.length === 0;
    return study.trials.length < trials && inTime && !study.exhausted ? study.ask() : undefined;
  }

  async function follow(search: Search, trial: Trial): Promise<void> {
    await runAndTell(search, trial, (fraction) => {
      underWay.set(trial, fraction);
      report();
    });
    underWay.delete(trial);
    tallies = count();
    report();
  }

  report();
  await keepBusy(run, () => {
    for (const search of searches.toSorted(
      (a, b) => a.study.trials.length - b.study.trials.length,
    )) {
      const trial = nextTrial(search);
      if (trial) return follow(search, trial);
    }
    return undefined;
  });
}

/** Fails the stage if every trial of a study has failed. */
export function assertAnyResult(
  run: AnyRun,
  studies: readonly StudyRecord[],
  remedy: string,
): void {
  for (const study of studies) {
    const records = run.store.trials(study.id);
    if (records.some(({ state }) => state !== 'failed')) continue;
    throw new Error(
      `All ${records.length} trials of ${subjectOf(study)} failed. The first: ${records[0].error} ${remedy}`,
    );
  }
}
