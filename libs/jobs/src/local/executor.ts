import { resolve } from 'node:path';
import { usableCores, unpackError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { executorOver, type AttemptOptions, type Ending } from '../attempts.js';
import type { Executor, Job } from '../executor.js';
import { createStaging, publish, removeFolder } from '../files.js';
import { localExecutorOptions, type LocalExecutorOptions } from '../options.js';
import { unlessAborted } from '../unless-aborted.js';
import type { Child } from './child.js';
import { Pool } from './pool.js';

async function converse(
  child: Child,
  { outputFolder, onMessage, signal }: AttemptOptions,
): Promise<Ending> {
  for (;;) {
    const news = await unlessAborted(child.next(), signal);
    if (news.type === 'ended') return { crash: news.ending };
    if (news.type === 'failed') return { error: unpackError(news.error) };
    const files = await publish(news.folder, news.hashes, outputFolder);
    if (news.type === 'done') return { result: { value: news.value, files } };
    signal.throwIfAborted();
    const reply = await unlessAborted(onMessage?.(news.message, files), signal);
    child.post({ type: 'reply', id: news.id, reply });
  }
}

async function attempt(
  child: Child,
  { kind, input, files = {} }: Job,
  options: AttemptOptions,
): Promise<Ending> {
  const staging = await createStaging(options.outputFolder);
  try {
    const paths = Object.entries(files).map(([name, { path }]) => [name, resolve(path)]);
    child.post({ type: 'start', kind, input, files: Object.fromEntries(paths), staging });
    return await converse(child, options);
  } catch (error) {
    // The handler is still at work, perhaps in a loop that hears nothing.
    await child.kill();
    throw error;
  } finally {
    await removeFolder(staging);
  }
}

/** Runs jobs in child processes of this one, which end with it however it ends. */
export function createLocalExecutor(options: LocalExecutorOptions): Executor {
  const { worker, workers = usableCores() } = parseOptions(
    'createLocalExecutor',
    localExecutorOptions,
    options,
  );
  const pool = new Pool(worker, workers);
  return executorOver({
    attempt: (job, options) => pool.use(options.signal, (child) => attempt(child, job, options)),
    capacity: () => workers,
    close: () => pool.close(),
  });
}
