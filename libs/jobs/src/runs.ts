import { setMaxListeners } from 'node:events';
import type { Job, RunOptions } from './executor.js';

/** Settles as `work` does, or rejects as soon as `signal` aborts. */
export function unlessAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Copies of a job and its options in which each file that is sent joins the job's own. */
export function keepingSentFiles(job: Job, options: RunOptions): [Job, RunOptions] {
  const files = { ...job.files };
  const onMessage: RunOptions['onMessage'] = (message, sent) => {
    Object.assign(files, sent);
    return options.onMessage?.(message, sent);
  };
  return [
    { ...job, files },
    { ...options, onMessage },
  ];
}

/** The calls of `run` that an executor has under way. */
export class Runs {
  private readonly active = new Map<AbortController, Promise<unknown>>();
  private closed?: Error;

  /** Gives `work` a signal that aborts with `signal`, or when the executor closes. */
  async track<T>(
    signal: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    if (this.closed) throw this.closed;
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort(signal?.reason);
    if (signal) {
      // Thousands of jobs may share one signal, which Node would take for a leak.
      setMaxListeners(0, signal);
      signal.addEventListener('abort', abort);
    }
    try {
      const result = work(controller.signal);
      this.active.set(controller, result);
      return await result;
    } finally {
      this.active.delete(controller);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Aborts them all, and waits until they have tidied up. */
  async close(): Promise<void> {
    this.closed ??= new Error('The executor was closed.');
    for (const controller of this.active.keys()) controller.abort(this.closed);
    await Promise.allSettled(this.active.values());
  }
}
