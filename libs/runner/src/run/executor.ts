import { VERSION } from '@ektlab/base';
import { createLocalExecutor, createQueueExecutor, type Executor } from '@ektlab/jobs';
import { JOB_WORKER } from '../package-files.js';

interface ExecutorChoice {
  readonly workers?: number;
  readonly queue?: string;
  readonly allowOpenQueue?: boolean;
  readonly jobWorker?: URL;
  log(line: string): void;
}

/** Local processes or, given a queue, its workers. */
export async function openExecutor(choice: ExecutorChoice): Promise<Executor> {
  const { workers, queue, allowOpenQueue, jobWorker = JOB_WORKER, log } = choice;
  if (queue === undefined) return createLocalExecutor({ worker: jobWorker, workers });
  return createQueueExecutor({ url: queue, allowOpenQueue, version: VERSION, log });
}
