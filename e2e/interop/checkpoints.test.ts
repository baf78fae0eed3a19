import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startRedis } from '@ektlab/tools';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { COARSE } from '../testing/events.js';
import { hashesIn, until } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const here = { cwd: scratch.path };
const at = (...path: string[]) => join(scratch.path, ...path);
const words = (text: string) => ['transport', ...text.split(' ')];

const LUMP =
  '--energy 50*exp(-eta^2/4)*(4+cos(x-eta)) --size 6.283 --cells 12x1 --slices 9 --eta-size 4.5';
const QUARKS = '--times 0.2,0.5,1 --nf 3 --collisions rta --eta-over-s 0.2 --periodic';
const run = (input: string, out: string) => [
  ...words(`${QUARKS} --input ${input} --out ${out}`),
  ...COARSE,
];
const EVERY_STEP = ['--checkpoint-every', '0'];

function hasCheckpoint(folder: string) {
  const hidden = at(folder, '.ektlab-checkpoints');
  return existsSync(hidden) && readdirSync(hidden).some((name) => !name.endsWith('.partial'));
}

/** Starts a command, and sends it a signal as soon as it has a checkpoint. */
async function interrupt(args: string[], folder: string, signal: NodeJS.Signals) {
  const { child, done } = startEktlab([...args, ...EVERY_STEP], here);
  await until(() => hasCheckpoint(folder) || child.exitCode !== null);
  child.kill(signal);
  return done;
}

let unbroken;
beforeAll(async () => {
  await ektlabJson([...words(`${LUMP} --times 0.2 --out a.h5`), ...COARSE], here);
  copyFileSync(at('a.h5'), at('b.h5'));
  unbroken = await ektlabJson(run('a.h5 b.h5', 'whole'), here);
});

test('an event in 3+1D resumes after a kill, and writes the file of an unbroken run', async () => {
  const args = run('a.h5', 'alone/a.h5');
  expect((await interrupt(args, 'alone', 'SIGKILL')).code).toBe(null);
  const { stdout, stderr } = await ektlab(args, here);
  expect(stderr).toMatch(/a resumes from its checkpoint at/);
  expect(stdout).toMatch(/^The slice at eta = 0\n[^]*laboratory[^]*\neta +energy .*\n-2 /);
  expect(readFileSync(at('alone/a.h5')).equals(readFileSync(at('whole/a.h5')))).toBe(true);
  expect(readdirSync(at('alone'))).toEqual(['a.h5']);
});

test('a batch that was stopped here resumes on a queue, whose checkpoints come back', async () => {
  const args = run('a.h5 b.h5', 'batch');
  const stopped = await interrupt([...args, '--workers', '1'], 'batch', 'SIGINT');
  expect([stopped.code, stopped.stderr]).toEqual([
    130,
    expect.stringContaining('a has a checkpoint'),
  ]);

  const server = await startRedis();
  const startWorker = () =>
    startEktlab(['worker', '--queue', server.url, '--workers', '1', '--cache', 'cache'], here);
  const workers = [startWorker()];
  onTestFinished(async () => {
    for (const { child } of workers) child.kill();
    await Promise.all(workers.map(({ done }) => done));
    await server.close();
  });
  const queued = startEktlab([...args, ...EVERY_STEP, '--queue', server.url, '--json'], here);
  await until(() => queued.output.stderr.includes('a done') && hasCheckpoint('batch'));
  workers[0].child.kill();
  workers.push(startWorker());

  const { code, stdout, stderr } = await queued.done;
  expect([code, stderr]).toEqual([0, expect.stringMatching(/a resumes from[^]*b resumes from/)]);
  const { events } = JSON.parse(stdout);
  expect(events).toEqual(unbroken.events);
  expect(events[0].profiles.eta).toEqual([-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2]);
  expect(hashesIn(at('batch'), '.h5')).toEqual(hashesIn(at('whole'), '.h5'));
  expect(readdirSync(at('batch'))).toEqual(['.ektlab-done', 'a.h5', 'b.h5']);
  // Nothing empties a cache, and a checkpoint may take gigabytes.
  expect(readdirSync(at('cache')).filter((name) => !name.startsWith('.'))).toEqual([]);
});

test('a checkpoint that the disk refuses costs a warning, and not the run', async () => {
  const args = [...words(`${QUARKS} --input a.h5 --json`), ...COARSE, ...EVERY_STEP];
  const { code, stdout, stderr } = await ektlab(args, { ...here, fileLimit: 20 });
  expect([code, stderr.match(/goes on without a new checkpoint/g)?.length]).toEqual([0, 1]);
  expect(JSON.parse(stdout).events[0]).toEqual(unbroken.events[0]);
  expect(existsSync(at('ektlab-runs'))).toBe(false);
});
