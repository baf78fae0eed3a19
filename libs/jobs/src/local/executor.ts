import { resolve } from 'node:path';
import { usableCores } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { executorOver, type AttemptOptions, type Ending } from '../attempts.js';
import type { Executor, Job } from '../executor.js';
import { createStaging, publish, removeFolder } from '../files.js';
import { localExecutorOptions, type LocalExecutorOptions } from '../options.js';
import { unlessAborted } from '../unless-aborted.js';
import { Child } from './child.js';
import { createRoom, jobsThatFit } from './room.js';

async function converse(
  child: Child,
  { kind, input, files = {} }: Job,
  { outputFolder, onMessage, signal }: AttemptOptions,
  cores: number,
): Promise<Ending> {
  const staging = await createStaging(outputFolder);
  try {
    const paths = Object.entries(files).map(([name, { path }]) => [name, resolve(path)]);
    child.post({ type: 'start', kind, input, files: Object.fromEntries(paths), cores, staging });
    for (;;) {
      const news = await unlessAborted(child.next(), signal);
      if ('crash' in news || 'error' in news) return news;
      const sent = await publish(news.folder, news.hashes, outputFolder);
      if ('value' in news) return { result: { value: news.value, files: sent } };
      signal.throwIfAborted();
      const reply = await unlessAborted(onMessage?.(news.message, sent), signal);
      child.post({ type: 'reply', id: news.id, reply });
    }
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
  const options = parseOptions('createLocalExecutor', localExecutorOptions, given);
  const { worker, workers = usableCores() } = options;
  const idle: Child[] = [];
  const takeTurn = createRoom(workers);

  /** Processes start when needed, and are kept warm between jobs. */
  async function attempt(job: Job, options: AttemptOptions): Promise<Ending> {
    const turn = takeTurn(job.bytes);
    let child: Child | undefined;
    try {
      await unlessAborted(turn.granted, options.signal);
      do child = idle.pop();
      while (child && !child.isAlive);
      child ??= new Child(worker);
      child.setBusy(true);
      return await converse(child, job, options, turn.cores);
    } finally {
      // An idle process may keep the memory that the next job counts on.
      if (jobsThatFit(job.bytes ?? 0) < workers) await child?.kill();
      child?.setBusy(false);
      if (child?.isAlive) idle.push(child);
      turn.release();
    }
  }

  return executorOver({
    attempt,
    capacity: () => workers,
    close: async () => void (await Promise.all(idle.splice(0).map((child) => child.kill()))),
  });
}
