import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deriveSeed } from '@ektlab/base';
import type { Store, StudyRecord, TrialRecord } from '@ektlab/tracking';
import { suggestSpace, type Trial } from '@ektlab/tuning';
import { trialFolder } from '@ektlab/workspace';
import {
  programJob,
  type ProgramInput,
  type ProgramMessage,
  type ProgramValue,
} from '../programs/job.js';
import type { RunContext } from '../run/context.js';
import { createTimeLimit } from '../run/time-limit.js';
import { endLine, startLine } from '../training/log-lines.js';
import { endsTheRun } from '../training/run-training.js';
import { jsonWithIntegers } from './long-integers.js';
import { attributeOf, Reporting } from './reporting.js';
import type { Tuning } from './schema.js';

type Outcome = Parameters<Store['finishTrial']>[1];

/** Seeds below this suit every library, also one that takes a signed 32-bit number. */
const SEEDS = 2 ** 31;

function inputOf(tuning: Tuning, record: TrialRecord): ProgramInput {
  const { command, folder, seed, search, longIntegers } = tuning;
  const variables = {
    EKTLAB_PARAMS: jsonWithIntegers(record.attributes.configuration, longIntegers),
    EKTLAB_TRIAL: String(record.number),
    EKTLAB_SEED: String(deriveSeed(seed, 'trial', record.number) % SEEDS),
    ...(search.epochs && { EKTLAB_EPOCHS: String(search.epochs) }),
  };
  return { command, folder, variables };
}

function outcomeOf(
  { objectives: [, ...others] }: StudyRecord,
  { last, metrics, isStopped }: Reporting,
  { ending, complaint, garbled, seconds }: ProgramValue,
): Outcome {
  const failure = (error: string): Outcome => ({ state: 'failed', error: error.trim() });
  if (ending !== 0 && !isStopped) {
    const how =
      typeof ending === 'number' ? `exited with code ${ending}` : `was ended by ${ending}`;
    return failure(`It ${how}. ${complaint}`);
  }
  if (garbled && !isStopped) {
    return failure(
      `Its last report cannot be read: ${garbled}. Print it as JSON on a line of its own, as {"value": 0.25}.`,
    );
  }
  if (!last) {
    return failure('It reported nothing. Have it print a line of JSON, as {"value": 0.25}.');
  }
  const figures = { ...Object.fromEntries(metrics), epochs: last.step, seconds };
  const further = others.map(
    (name) => metrics.get(attributeOf(name)) ?? Reflect.get(figures, name),
  );
  const lacking = others.find((_, at) => typeof further[at] !== 'number');
  if (lacking !== undefined && !isStopped) {
    return failure(`It reported no number as "${lacking}", which is search.secondObjective.`);
  }
  return {
    state: isStopped ? 'pruned' : 'complete',
    values: lacking === undefined || !Number.isFinite(last.value) ? [last.value, ...further] : null,
    attributes: figures,
  };
}

/** Has a worker run the program, within the time limit, and records what it says on the way. */
async function runOnWorker(
  run: RunContext<Tuning>,
  study: StudyRecord,
  trial: Trial,
  record: TrialRecord,
): Promise<Outcome> {
  const { store, experiment } = run;
  const outputFolder = join(run.folder, trialFolder(experiment.name, study, trial.number));
  const limit = createTimeLimit(run.signal, experiment.search.trialSeconds);
  let reporting = new Reporting(store, record, trial);

  function onMessage(message: ProgramMessage): 'continue' | 'stop' {
    if ('worker' in message) {
      limit.start();
      reporting = new Reporting(store, record, trial);
      store.appendLog(record.id, startLine(record, message.worker));
      return 'continue';
    }
    store.appendLog(record.id, message.log);
    store.atomically(() => message.reports.forEach((report) => reporting.add(report)));
    if (!reporting.isStopped) return 'continue';
    // Its time to tidy up is limited by the worker.
    limit.stop();
    return 'stop';
  }

  try {
    const { value } = await run.executor.run<ProgramValue, ProgramMessage>(
      { kind: programJob.name, input: inputOf(experiment, record) },
      { outputFolder, signal: limit.signal, onMessage },
    );
    return outcomeOf(study, reporting, value);
  } catch (error) {
    if (run.signal.aborted || !(error instanceof Error) || endsTheRun(error)) throw error;
    return { state: 'failed', error: error.message };
  } finally {
    limit.stop();
    await rm(outputFolder, { force: true, recursive: true });
  }
}

/** Runs the program with a trial's parameters, and records its end. It may fail, alone. */
export async function runProgramTrial(
  run: RunContext<Tuning>,
  study: StudyRecord,
  trial: Trial,
): Promise<TrialRecord> {
  const { store } = run;
  const configuration = suggestSpace(trial, run.experiment.search.space);
  const { number, params, distributions } = trial.freeze();
  const attributes = { configuration };
  const record = store.startTrial({ studyId: study.id, number, params, distributions, attributes });
  store.finishTrial(record, await runOnWorker(run, study, trial, record));
  const ended = store.trial(record.id) ?? record;
  // The rest of an error is the program's stderr, which the log has already.
  const error = ended.error && ended.error.split('\n')[0];
  store.appendLog(record.id, endLine({ ...ended, error }, study.objectives));
  if (error !== null) run.emit({ kind: 'notice', message: `Trial ${number} failed. ${error}` });
  return ended;
}
