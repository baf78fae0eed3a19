import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import { trialFolder } from '@ektlab/workspace';
import type { AnyRun } from '../run/context.js';

/** The longest delay that a timer holds, in milliseconds: 24 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A trial that the store has started. */
export interface StartedTrial {
  readonly study: StudyRecord;
  readonly trial: TrialRecord;
  /** It fails if it takes longer than this. */
  readonly seconds?: number;
}

/** What the work of a trial is given. */
export interface Supervision {
  readonly outputFolder: string;
  /** Aborts with the run, or at the time limit. Give it to the trial's jobs. */
  readonly signal: AbortSignal;
  /** Starts the clock anew, so that waiting for a worker is not counted. */
  onBegin(worker: string): void;
  stopClock(): void;
}

export function appendLogLine({ store }: AnyRun, trial: TrialRecord, text: string): void {
  store.appendLog(trial.id, `${new Date().toISOString().slice(0, 19)}Z ${text}\n`);
}

/** The rest of an error may be a program's stderr, which the log has already. */
export function headlineOf({ error }: TrialRecord): string | undefined {
  return error?.split('\n')[0];
}

function describeEnd(trial: TrialRecord, { objectives }: StudyRecord): string {
  if (!trial.values) return `Failed: ${headlineOf(trial)}`;
  const results = trial.values.map((value, at) => `${objectives[at]} ${value.toExponential(3)}`);
  return `${trial.state === 'pruned' ? 'Stopped early' : 'Complete'}: ${results.join(', ')}`;
}

/** Faults of the machine, the data or the input. They would fail every trial, so they end the run. */
function endsTheRun(error: Error): boolean {
  const codes = [error, error.cause].map((each) =>
    each instanceof Error && 'code' in each ? String(each.code) : '',
  );
  return (
    ['InputError', 'DamagedShardError'].includes(error.name) ||
    codes.some((code) => /^(E[A-Z]+|SQLITE_\w+)$/.test(code))
  );
}

/**
 * Does a trial's `work`, which is to record its result, within the time limit. If that throws, the
 * trial fails alone. It gives the trial as it has ended.
 */
export async function superviseTrial(
  run: AnyRun,
  { study, trial, seconds = Infinity }: StartedTrial,
  work: (supervision: Supervision) => Promise<void>,
): Promise<TrialRecord> {
  const outputFolder = join(run.folder, trialFolder(run.experiment.name, study, trial.number));
  const isSearch = study.stage === 'search';
  const expiry = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const stopClock = (): void => clearTimeout(timer);

  function onBegin(worker: string): void {
    stopClock();
    const overdue = new Error(
      `It ran past its time limit of ${seconds} s. Raise search.trialSeconds.`,
    );
    if (1000 * seconds <= LONGEST_TIMER_MS)
      timer = setTimeout(() => expiry.abort(overdue), 1000 * seconds);
    const configuration = JSON.stringify(trial.attributes.configuration);
    appendLogLine(run, trial, `Attempt ${trial.attempt} began on ${worker}: ${configuration}`);
  }

  try {
    const signal = AbortSignal.any([run.signal, expiry.signal]);
    await work({ outputFolder, signal, onBegin, stopClock });
  } catch (error) {
    if (run.signal.aborted || !(error instanceof Error) || endsTheRun(error)) throw error;
    // A member's network has been trained before, so lost workers are no reason to go without it.
    if (error.name === 'WorkerCrashError' && !isSearch) {
      throw new Error(`${error.message} Run again to go on, perhaps with fewer --workers.`, {
        cause: error,
      });
    }
    run.store.finishTrial(trial, { state: 'failed', error: error.message });
  } finally {
    stopClock();
    // A search keeps nothing but its trials' records.
    if (isSearch) await rm(outputFolder, { force: true, recursive: true });
  }
  const ended = run.store.trial(trial.id) ?? trial;
  appendLogLine(run, ended, describeEnd(ended, study));
  return ended;
}
