// What a job costs the coordinator: its CPU time for each job, with a real Redis on loopback and
// one worker process running four jobs at once. The jobs do no work, so all of it is overhead.
// The local executor, on the same jobs, is the baseline.
//
// A coordinator that spends c seconds on a job that takes a worker t seconds keeps t / c workers
// busy. This counts the executor alone: sampling and the store's writes come on top.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLocalExecutor, createQueueExecutor, hashFile } from '@ektlab/jobs';
import type { Executor, Job } from '@ektlab/jobs';
import { startRedis } from '../redis.js';
import { startProcessorClock } from '../clock.js';
import { scratchFolder } from '../scratch.js';
import { report } from './report.js';

const TESTING = new URL('../../libs/jobs/src/testing/', import.meta.url);
const SLOTS = 4;
const JOB_SECONDS = 10;

const folder = scratchFolder();
const path = join(folder, 'shard');
writeFileSync(path, randomBytes(4e6));
const files = { source: { path, hash: await hashFile(path) } };

const CASES: { label: string; job: Job; count: number }[] = [
  { label: 'an empty job', job: { kind: 'echo', input: 1 }, count: 1000 },
  { label: 'a trial of 30 epochs', job: { kind: 'train', input: { epochs: 30 } }, count: 200 },
  { label: 'a 4 MB shard', job: { kind: 'reverse', input: 'out', files }, count: 40 },
];

/** The coordinator's CPU seconds for each of `count` jobs, after some to warm up. */
async function costOf(executor: Executor, job: Job, count: number): Promise<number> {
  async function runMany(total: number): Promise<void> {
    const lanes = Array.from({ length: SLOTS }, async (_, lane) => {
      const options = { outputFolder: join(folder, String(lane)), onMessage: () => 'continue' };
      for (let done = 0; done < total / SLOTS; done++) await executor.run(job, options);
    });
    await Promise.all(lanes);
  }
  await runMany(count / 5);
  const clock = startProcessorClock();
  await runMany(count);
  return clock() / count;
}

const server = await startRedis();
const options = { url: server.url, version: 'bench' };
const script = fileURLToPath(new URL('queue-worker.js', TESTING));
const worker = spawn(process.execPath, [script, JSON.stringify({ ...options, workers: SLOTS })], {
  stdio: 'ignore',
});
const queued = await createQueueExecutor({ ...options, log: () => undefined });
const local = createLocalExecutor({ worker: new URL('handlers.js', TESTING), workers: SLOTS });

try {
  for (const { label, job, count } of CASES) {
    const baseline = await costOf(local, job, count);
    const cost = await costOf(queued, job, count);
    report(`Coordinator's cost of ${label}, through the queue`, 1000 * cost, 'ms');
    report('  over that of the local executor', cost / baseline, '×');
    report(`  workers it can feed, if such a job takes ${JOB_SECONDS} s`, JOB_SECONDS / cost, '');
  }
} finally {
  worker.kill();
  await Promise.all([once(worker, 'exit'), queued.close(), local.close()]);
  await server.close();
}
