import { resolve } from 'node:path';
import { usableCores } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { ATTEMPTS, unpackError, WorkerCrashError } from '../errors.js';
import type { Executor, Job, JobResult, RunOptions } from '../executor.js';
import { createStaging, publish, removeFolder } from '../files.js';
import { localExecutorOptions, type LocalExecutorOptions } from '../options.js';
import { keepingSentFiles, Runs, unlessAborted } from '../runs.js';
import type { Child } from './child.js';
import { Pool } from './pool.js';

type Outcome = { result: JobResult } | { error: Error } | { crash: string };

async function converse(child: Child, options: RunOptions, signal: AbortSignal): Promise<Outcome> {
  for (;;) {
    const event = await unlessAborted(child.next(), signal);
    if (event.type === 'ended') return { crash: event.ending };
    if (event.type === 'failed') return { error: unpackError(event.error) };
    const files = await publish(event.folder, event.hashes, options.outputFolder);
    if (event.type === 'done') return { result: { value: event.value, files } };
    signal.throwIfAborted();
    const reply = await unlessAborted(options.onMessage?.(event.message, files), signal);
    child.post({ type: 'reply', id: event.id, reply });
  }
}

async function attempt(
  child: Child,
  { kind, input, files = {} }: Job,
  options: RunOptions,
  signal: AbortSignal,
): Promise<Outcome> {
  const staging = await createStaging(options.outputFolder);
  try {
    const paths = Object.entries(files).map(([name, { path }]) => [name, resolve(path)]);
    child.post({ type: 'start', kind, input, files: Object.fromEntries(paths), staging });
    return await converse(child, options, signal);
  } catch (error) {
    // The handler is still at work, perhaps in a loop that hears nothing.
    await child.kill();
    throw error;
  } finally {
    await removeFolder(staging);
  }
}

/** Runs jobs in child processes of this one, which end with it however it ends. */
export function createLocalExecutor(given: LocalExecutorOptions): Executor {
  const { worker, workers = usableCores() } = parseOptions(
    'createLocalExecutor',
    localExecutorOptions,
    given,
  );
  const pool = new Pool(worker, workers);
  const runs = new Runs();

  async function runWithRetries(
    job: Job,
    options: RunOptions,
    signal: AbortSignal,
  ): Promise<JobResult> {
    for (let count = 1; ; count++) {
      const outcome = await pool.use(signal, (child) => attempt(child, job, options, signal));
      if ('result' in outcome) return outcome.result;
      if ('error' in outcome) throw outcome.error;
      if (count === ATTEMPTS) throw new WorkerCrashError(job.kind, outcome.crash);
    }
  }

  return {
    run: ((job: Job, options: RunOptions) =>
      runs.track(options.signal, (signal) =>
        runWithRetries(...keepingSentFiles(job, options), signal),
      )) as Executor['run'],
    capacity: () => workers,
    async close() {
      await runs.close();
      await pool.close();
    },
  };
}
