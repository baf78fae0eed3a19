import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createQueueExecutor } from '@ektlab/jobs';
import { freePort, startRedis } from '@ektlab/tools';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ektlab, ROOT, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { COARSE } from '../testing/events.js';
import { until } from '../testing/runs.js';

const scratch = scratchFolder();
const here = { cwd: scratch.path };
const TRANSPORT = [
  ...'transport --energy 1 --size 2 --cells 2 --times 0.2,0.3 --collisions none'.split(' '),
  ...COARSE,
];

/** ektlab takes this for a host's name, and the resolver for 127.0.0.1: no test leaves loopback. */
const BEYOND = '127.1';
const beyond = (url: string, secret = '') => `redis://${secret}${BEYOND}:${new URL(url).port}`;
const open = (url: string) => createQueueExecutor({ url, version: '1', log() {} });

let unguarded;
beforeAll(async () => void (unguarded = await startRedis('')));
afterAll(async () => {
  await unguarded?.close();
  scratch.remove();
});

test.each([['worker'], ['run', 'smoke'], TRANSPORT])(
  '%s refuses a queue beyond loopback that has no password',
  async (...args) => {
    const { code, stderr } = await ektlab([...args, '--queue', beyond(unguarded.url)], here);
    expect(stderr).toMatch(/has no password.*EKTLAB_REDIS_PASSWORD.*--allow-open-queue/);
    expect(code).toBe(2);
  },
);

test('a password that Redis does not need protects nothing, and is not shown', async () => {
  const args = ['worker', '--queue', beyond(unguarded.url, ':sesame@')];
  const { code, stdout, stderr } = await ektlab(args, here);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/takes commands without a password/)]);
  expect(stdout + stderr).not.toContain('sesame');
});

test("a user's password counts only once the default user is shut out", async () => {
  const server = await startRedis('');
  const admin = new Redis(server.url);
  onTestFinished(() => (admin.disconnect(), server.close()));
  await admin.call('ACL', 'SETUSER', 'ada', 'on', '>sesame', '~*', '&*', '+@all');
  const url = beyond(server.url, 'ada:sesame@');
  await expect(open(url)).rejects.toThrow(/takes commands without a password/);
  await admin.call('ACL', 'SETUSER', 'default', 'off');
  await expect(open(url).then((executor) => executor.close())).resolves.toBeUndefined();
});

test('on loopback, a queue needs no password', async () => {
  await expect(open(unguarded.url).then((executor) => executor.close())).resolves.toBeUndefined();
});

async function expectEventThrough(queue: string[], env = {}) {
  const worker = startEktlab(['worker', '--workers', '1', ...queue], { ...here, env });
  const { code, stderr } = await ektlab([...TRANSPORT, ...queue], { ...here, env });
  worker.child.kill();
  await worker.done;
  expect([code, stderr]).toEqual([0, expect.stringContaining('formula done')]);
}

test('--allow-open-queue lets an event through such a queue', () =>
  expectEventThrough(['--queue', beyond(unguarded.url), '--allow-open-queue']));

test("the manual's Redis serves those who have its password, and no others", async () => {
  const manual = readFileSync(join(ROOT, 'docs/clusters.md'), 'utf8');
  const port = await freePort();
  const recipe = /^echo .*\| redis-server - .*$/m
    .exec(manual)[0]
    .replace('head-node', `127.0.0.1 --port ${port}`);
  const env = { EKTLAB_REDIS_PASSWORD: '5e5a3e' };
  const shell = spawn('sh', ['-c', recipe], {
    ...here,
    env: { ...process.env, ...env },
    detached: true,
  });
  onTestFinished(() => void process.kill(-shell.pid, 'SIGKILL'));
  let log = '';
  shell.stdout.on('data', (text) => (log += text));
  await until(() => log.includes('Ready to accept'));

  await expectEventThrough(['--queue', `redis://${BEYOND}:${port}`], env);
  await expect(open(`redis://127.0.0.1:${port}`)).rejects.toThrow(/wants a password/);
});

test.each([
  ['worker', '--queue=x', '--qeue='],
  ['run', '--until='],
  ['init', ''],
])('a URL in the wrong place of %s is quoted without its password', async (...args) => {
  const url = beyond(unguarded.url, ':sesame@');
  const { code, stderr } = await ektlab([...args.slice(0, -1), args.at(-1) + url], here);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`redis://…@${BEYOND}`)]);
  expect(stderr).not.toContain('sesame');
});
