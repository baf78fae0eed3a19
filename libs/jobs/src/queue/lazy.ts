// BullMQ and ioredis load only when a queue is asked for.
import { parseOptions } from '@ektlab/base/parse';
import type { Executor } from '../executor.js';
import {
  queueOptions,
  queueWorkerOptions,
  type QueueOptions,
  type QueueWorkerOptions,
} from '../options.js';

/** Runs jobs on the workers of a Redis queue. It rejects if Redis cannot be reached now. */
export async function createQueueExecutor(options: QueueOptions): Promise<Executor> {
  const parsed = parseOptions('createQueueExecutor', queueOptions, options);
  return (await import('./executor.js')).openQueueExecutor(parsed);
}

/**
 * Takes jobs from a Redis queue and runs them in child processes, until it is aborted or idle.
 * It rejects if Redis cannot be reached at the start, or if the run has another version.
 */
export async function runQueueWorker(options: QueueWorkerOptions): Promise<void> {
  const parsed = parseOptions('runQueueWorker', queueWorkerOptions, options);
  return (await import('./worker.js')).workOnQueue(parsed);
}
