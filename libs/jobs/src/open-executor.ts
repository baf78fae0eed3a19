import { VERSION } from '@ektlab/base';
import type { Executor } from './executor.js';
import { createLocalExecutor } from './local/executor.js';
import { createQueueExecutor } from './queue/lazy.js';

interface ExecutorChoice {
  readonly workers?: number;
  readonly queue?: string;
  readonly allowOpenQueue?: boolean;
  log(line: string): void;
}

/** Local processes that run the script `worker` or, given a queue, its workers. */
export async function openExecutor(worker: URL, choice: ExecutorChoice): Promise<Executor> {
  const { workers, queue, allowOpenQueue, log } = choice;
  if (queue === undefined) return createLocalExecutor({ worker, workers });
  return createQueueExecutor({ url: queue, allowOpenQueue, version: VERSION, log });
}
