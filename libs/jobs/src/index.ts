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
export { createLocalExecutor, type LocalExecutorOptions } from './local/executor.js';
export { serveJobs } from './local/serve.js';
