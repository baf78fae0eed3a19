import { deriveSeed } from '@ektlab/base';
import type { Store, StudyRecord, TrialRecord } from '@ektlab/tracking';
import { suggestSpace, type Trial } from '@ektlab/tuning';
import {
  programJob,
  type ProgramInput,
  type ProgramMessage,
  type ProgramValue,
} from '../programs/job.js';
import type { RunContext } from '../run/context.js';
import { startTrial } from '../trials/search-step.js';
import { headlineOf, superviseTrial } from '../trials/supervise.js';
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

/** Has a worker run the program with a trial's parameters, and records what it says. It may fail, alone. */
export async function runProgramTrial(
  run: RunContext<Tuning>,
  study: StudyRecord,
  trial: Trial,
): Promise<TrialRecord> {
  const { store, experiment } = run;
  const started = startTrial(run, study, trial, suggestSpace(trial, experiment.search.space));
  const record = started.trial;

  const ended = await superviseTrial(run, started, async ({ onBegin, stopClock, ...options }) => {
    let reporting = new Reporting(store, record, trial);
    function onMessage(message: ProgramMessage): 'continue' | 'stop' {
      if ('worker' in message) {
        onBegin(message.worker);
        reporting = new Reporting(store, record, trial);
        return 'continue';
      }
      store.appendLog(record.id, message.log);
      store.atomically(() => message.reports.forEach((report) => reporting.add(report)));
      if (!reporting.isStopped) return 'continue';
      // Its time to tidy up is limited by the worker.
      stopClock();
      return 'stop';
    }
    const job = { kind: programJob.name, input: inputOf(experiment, record) };
    const { value } = await run.executor.run<ProgramValue, ProgramMessage>(job, {
      ...options,
      onMessage,
    });
    store.finishTrial(record, outcomeOf(study, reporting, value));
  });
  const error = headlineOf(ended);
  if (error !== undefined) run.notify(`Trial ${record.number} failed. ${error}`);
  return ended;
}
