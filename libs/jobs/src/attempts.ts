// What every executor does around a single attempt at a job: retrying, aborting and closing.
import { unpackError, type PackedError } from '@ektlab/base';
import type { Executor, Job, JobResult, RunOptions } from './executor.js';

/** How many workers a job may take down before it is given up. */
const ATTEMPTS = 3;

export interface AttemptOptions extends RunOptions {
  /** Aborts with the caller's, or when the executor closes. */
  signal: AbortSignal;
  isLast: boolean;
}

/** `crash` says how the worker died. */
export type Ending = { result: JobResult } | { error: PackedError } | { crash: string };

interface Workers extends Omit<Executor, 'run'> {
  attempt(job: Job, options: AttemptOptions): Promise<Ending>;
}

export function executorOver(workers: Workers): Executor {
  const closing = new AbortController();
  const underWay = new Set<Promise<unknown>>();

  async function runWithRetries(job: Job, options: RunOptions): Promise<JobResult> {
    const signal = AbortSignal.any([closing.signal, ...(options.signal ? [options.signal] : [])]);
    // Each file that an attempt sends joins the job's own, for the next attempt.
    const files = { ...job.files };
    const onMessage: RunOptions['onMessage'] = (message, sent) => {
      for (const [name, file] of Object.entries(sent)) files[name] = { ...file, isTransient: true };
      return options.onMessage?.(message, sent);
    };
    for (let count = 1; ; count++) {
      signal.throwIfAborted();
      const isLast = count === ATTEMPTS;
      const ending = await workers.attempt(
        { ...job, files },
        { ...options, signal, onMessage, isLast },
      );
      if ('result' in ending) return ending.result;
      if ('error' in ending) throw unpackError(ending.error);
      if (!isLast) continue;
      const message = `The ${job.kind} job lost its worker ${ATTEMPTS} times (${ending.crash}). It may need more memory than a worker has.`;
      throw unpackError({ name: 'WorkerCrashError', message });
    }
  }

  function run(job: Job, options: RunOptions): Promise<JobResult> {
    const result = runWithRetries(job, options).finally(() => underWay.delete(result));
    underWay.add(result);
    return result;
  }

  return {
    run: run as Executor['run'],
    capacity: workers.capacity,
    async close() {
      closing.abort(new Error('The executor was closed.'));
      await Promise.allSettled(underWay);
      await workers.close();
    },
  };
}
