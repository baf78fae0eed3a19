// The worker script of the executors' tests and benchmark.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { serveJobs } from '../../../../dist/node/lib/jobs.js';

/** Notes this attempt in a file, and gives the number of attempts so far. */
function countAttempt(log) {
  appendFileSync(log, `${process.pid}\n`);
  return readFileSync(log, 'utf8').trim().split('\n').length;
}

serveJobs({
  echo: (input) => input,
  pid: (milliseconds) => setTimeout(milliseconds, process.pid),
  async span(milliseconds, { cores }) {
    const from = Date.now();
    await setTimeout(milliseconds);
    return { from, to: Date.now(), cores };
  },
  path: (_, { files }) => files.source,
  reverse(name, { files, outputFolder }) {
    const path = join(outputFolder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, readFileSync(files.source).reverse());
  },
  refuse({ log }) {
    countAttempt(log);
    throw Object.assign(new Error('lambda is -1.'), { name: 'InputError' });
  },
  crash({ log, times }, { outputFolder }) {
    const attempt = countAttempt(log);
    writeFileSync(join(outputFolder, `attempt-${attempt}`), '');
    if (attempt <= times) process.kill(process.pid, 'SIGKILL');
    return attempt;
  },
  /** Adds a mark to its checkpoint, sends that, and dies until it has three. */
  async resume(_, { files, outputFolder, send }) {
    const marks = `${files.marks ? readFileSync(files.marks, 'utf8') : ''}x`;
    writeFileSync(join(outputFolder, 'marks'), marks);
    if ((await send({ parent: process.ppid }, ['marks'])) === 'wait') await setTimeout(60_000);
    if (marks.length < 3) process.kill(process.pid, 'SIGKILL');
    return marks;
  },
  fill() {
    const cause = Object.assign(new Error('No space'), { code: 'ENOSPC' });
    throw new Error('Cannot write it.', { cause });
  },
  /** Takes the whole queue worker down, as a node's memory limit would. */
  async poison() {
    process.kill(process.ppid, 'SIGKILL');
    await setTimeout(60_000);
  },
  async train({ epochs, checkpoint }, { outputFolder, send }) {
    for (let epoch = 1; epoch <= epochs; epoch++) {
      if (checkpoint) writeFileSync(join(outputFolder, 'weights'), `epoch ${epoch}`);
      if ((await send({ epoch }, checkpoint ? [checkpoint] : [])) === 'stop') return epoch;
    }
    return epochs;
  },
  /** Never yields, unless the coordinator answers 'finish'. */
  async spin(_, { outputFolder, send }) {
    writeFileSync(join(outputFolder, 'half'), 'half');
    if ((await send({ pid: process.pid, parent: process.ppid })) === 'finish') return 'finished';
    for (;;);
  },
});
