export type {
  Executor,
  Job,
  JobContext,
  JobFile,
  JobFiles,
  JobHandlers,
  JobResult,
  RunOptions,
} from './executor.js';
export { hashFile } from './files.js';
export { keepBusy, mapInPool } from './keep-busy.js';
export { createLocalExecutor } from './local/executor.js';
export { serveJobs } from './local/serve.js';
export { createQueueExecutor, openExecutor, runQueueWorker } from './open-executor.js';
export type { LocalExecutorOptions, QueueOptions, QueueWorkerOptions } from './options.js';
export { jobsThatFit } from './local/room.js';
