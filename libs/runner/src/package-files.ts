import { packageFile } from '@ektlab/base';

/** The script that an executor's child processes run. */
export const JOB_WORKER = packageFile('dist/node/lib/jobs.worker.js');

/** The same, for a worker that also runs users' programs. */
export const PROGRAM_WORKER = packageFile('dist/node/lib/programs.worker.js');
