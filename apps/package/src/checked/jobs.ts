import * as jobs from '@ektlab/jobs';
import { checked } from './checked.js';
import { CALLBACK, FLAG, NUMBER, PATH, SIGNAL, TEXT, WORKERS } from './rule.js';

const LOCAL = { worker: PATH.required.knownAs('script'), workers: WORKERS };

const QUEUE = {
  url: TEXT.required.knownAs('queue', 'redis', 'connection'),
  allowOpenQueue: FLAG,
  version: TEXT.required,
  leaseSeconds: NUMBER,
  log: CALLBACK,
};

/** Runs jobs in child processes of this one, which end with it however it ends. */
export const createLocalExecutor = checked('createLocalExecutor', jobs.createLocalExecutor, [
  LOCAL,
]);

/** Runs jobs on the workers of a Redis queue. It rejects if Redis cannot be reached now. */
export const createQueueExecutor = checked('createQueueExecutor', jobs.createQueueExecutor, [
  QUEUE,
]);

/** Takes jobs from a Redis queue and runs them in child processes, until it is aborted or idle. */
export const runQueueWorker = checked('runQueueWorker', jobs.runQueueWorker, [
  { ...QUEUE, ...LOCAL, cache: PATH, idleSeconds: NUMBER.knownAs('exitWhenIdle'), signal: SIGNAL },
]);
