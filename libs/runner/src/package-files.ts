import { readFileSync } from 'node:fs';

/** The package's root, from this file in the source and in the bundle alike. */
const ROOT = new URL('../../../', import.meta.url);

export const VERSION: string = JSON.parse(
  readFileSync(new URL('package.json', ROOT), 'utf8'),
).version;

/** The script that an executor's child processes run. */
export const JOB_WORKER = new URL('dist/node/lib/jobs.worker.js', ROOT);

export const SHIPPED_EXPERIMENTS = new URL('experiments/', ROOT);
