// BullMQ and ioredis load only when a queue is asked for.
import { VERSION } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import type { Executor } from './executor.js';
import { createLocalExecutor } from './local/executor.js';
import {
  queueOptions,
  queueWorkerOptions,
  type QueueOptions,
  type QueueWorkerOptions,
} from './options.js';

/** Runs jobs on the workers of a Redis queue. It rejects if Redis cannot be reached now. */
export async function createQueueExecutor(options: QueueOptions): Promise<Executor> {
  const parsed = parseOptions('createQueueExecutor', queueOptions, options);
  return (await import('./queue/executor.js')).openQueueExecutor(parsed);
}

/**
 * Takes jobs from a Redis queue and runs them in child processes, until it is aborted or idle.
 * It rejects if Redis cannot be reached at the start, or if the run has another version.
 */
export async function runQueueWorker(options: QueueWorkerOptions): Promise<void> {
  const parsed = parseOptions('runQueueWorker', queueWorkerOptions, options);
  return (await import('./queue/worker.js')).workOnQueue(parsed);
}

type Choice = Pick<QueueWorkerOptions, 'workers' | 'allowOpenQueue' | 'log'> & { queue?: string };

/** Local processes that run the script `worker` or, given a queue, its workers. */
export async function openExecutor(worker: URL, choice: Choice): Promise<Executor> {
  const { workers, queue, allowOpenQueue, log } = choice;
  if (queue === undefined) return createLocalExecutor({ worker, workers });
  return createQueueExecutor({ url: queue, allowOpenQueue, version: VERSION, log });
}
