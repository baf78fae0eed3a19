import { createHash, randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Executor } from '../executor.js';
import { isRunning, PATIENCE, testFolder } from './processes.js';

const sha256 = (bytes: Buffer | string) => createHash('sha256').update(bytes).digest('hex');
const linesOf = (path: string) => readFileSync(path, 'utf8').trim().split('\n').length;

/** What every executor does. `create` gives one with two workers that run `handlers.js`. */
export function executorContract(create: () => Executor | Promise<Executor>) {
  let executor: Executor;
  beforeAll(async () => void (executor = await create()));
  afterAll(() => executor.close());

  const run = (kind: string, input: unknown, options = {}) =>
    executor.run({ kind, input }, { outputFolder: testFolder(), ...options });

  it('carries NaN, infinities and typed arrays both ways', async () => {
    const input = { loss: NaN, bound: -Infinity, state: Float64Array.of(1, 2), name: 'λ' };
    expect(await run('echo', input)).toEqual({ value: input, files: {} });
  });

  it('queues more jobs than it has workers, and keeps the workers warm', async () => {
    await expect.poll(() => executor.capacity(), PATIENCE).toBe(2);
    const results = await Promise.all(Array.from({ length: 12 }, () => run('pid', 100)));
    expect(new Set(results.map(({ value }) => value)).size).toBe(2);
  });

  it.each([0, 10, 2_500_000])('delivers a file of %i bytes with its hash', async (size) => {
    const [path, outputFolder] = [join(testFolder(), 'in'), join(testFolder(), 'new')];
    const bytes = randomBytes(size);
    writeFileSync(path, bytes);
    const { files } = await executor.run(
      { kind: 'reverse', input: 'a/b.bin', files: { source: { path, hash: sha256(bytes) } } },
      { outputFolder },
    );
    const expected = { path: join(outputFolder, 'a', 'b.bin'), hash: sha256(bytes.reverse()) };
    expect(files).toEqual({ 'a/b.bin': expected });
    expect(sha256(readFileSync(expected.path))).toBe(expected.hash);
    expect(readdirSync(outputFolder)).toEqual(['a']);
  });

  it('names an input file that is missing', async () => {
    const source = { path: join(testFolder(), 'gone.h5'), hash: sha256('gone') };
    const job = { kind: 'reverse', input: 'out', files: { source } };
    await expect(executor.run(job, { outputFolder: testFolder() })).rejects.toThrow('gone.h5');
  });

  it("keeps the name and message of a handler's error, and does not retry", async () => {
    const log = join(testFolder(), 'log');
    await expect(run('refuse', { log })).rejects.toMatchObject({
      name: 'InputError',
      message: 'lambda is -1.',
    });
    expect(linesOf(log)).toBe(1);
  });

  it('refuses a kind of job that has no handler', async () => {
    await expect(run('toString', null)).rejects.toThrow(/No handler .*"toString".*echo/);
  });

  it('retries after a crash, keeping nothing of the attempt that crashed', async () => {
    const outputFolder = testFolder();
    const input = { log: join(testFolder(), 'log'), times: 1 };
    expect((await run('crash', input, { outputFolder })).value).toBe(2);
    expect(readdirSync(outputFolder)).toEqual(['attempt-2']);
  });

  it('gives a retry the checkpoint that the last attempt sent', async () => {
    expect((await run('resume', null)).value).toBe('xxx');
  });

  it("keeps the code of an error's cause, which tells a full disk from a bad job", async () => {
    await expect(run('fill', null)).rejects.toMatchObject({ code: 'ENOSPC' });
  });

  it('fails a job that keeps killing workers, and no other', async () => {
    const log = join(testFolder(), 'log');
    const outcomes = await Promise.allSettled([
      run('crash', { log, times: 99 }),
      ...[1, 2, 3].map((number) => run('echo', number)),
    ]);
    expect(outcomes).toMatchObject([
      { reason: { name: 'WorkerCrashError' } },
      ...[1, 2, 3].map((value) => ({ value: { value } })),
    ]);
    expect(linesOf(log)).toBe(3);
  });

  it('passes messages up with their checkpoints, and replies down', async () => {
    const seen: unknown[] = [];
    const { value, files } = await executor.run<number, { epoch: number }>(
      { kind: 'train', input: { epochs: 9, checkpoint: 'weights' } },
      {
        outputFolder: testFolder(),
        async onMessage({ epoch }, { weights }) {
          seen.push([readFileSync(weights.path, 'utf8'), weights.hash]);
          return epoch === 3 ? 'stop' : 'continue';
        },
      },
    );
    expect(value).toBe(3);
    expect(seen).toEqual(['epoch 1', 'epoch 2', 'epoch 3'].map((text) => [text, sha256(text)]));
    expect(readFileSync(files.weights.path, 'utf8')).toBe('epoch 3');
  });

  it('refuses to send a file from outside the output folder', async () => {
    await expect(run('train', { epochs: 1, checkpoint: '../x' })).rejects.toThrow('leads out');
  });

  it('fails the job when onMessage throws', async () => {
    const onMessage = () => Promise.reject(new Error('disk full'));
    await expect(run('train', { epochs: 2 }, { onMessage })).rejects.toThrow('disk full');
  });

  it('stops a job that never yields when aborted, and leaves no file', async () => {
    const [outputFolder, controller] = [testFolder(), new AbortController()];
    let pid = 0;
    function onMessage(message: { pid: number }) {
      pid = message.pid;
      setTimeout(() => controller.abort(new Error('enough')), 100);
    }
    const options = { outputFolder, onMessage, signal: controller.signal };
    await expect(run('spin', null, options)).rejects.toThrow('enough');
    await expect.poll(() => isRunning(pid), PATIENCE).toBe(false);
    expect(readdirSync(outputFolder)).toEqual([]);
    expect((await run('echo', 1)).value).toBe(1);
  });

  it('rejects running, waiting and later jobs once closed', async () => {
    const pids: number[] = [];
    const onMessage = ({ pid }: { pid: number }) => void pids.push(pid);
    const outcomes = Promise.allSettled([1, 2, 3].map(() => run('spin', null, { onMessage })));
    await expect.poll(() => pids.length, PATIENCE).toBe(2);
    await executor.close();
    const closed = { reason: { message: 'The executor was closed.' } };
    expect(await outcomes).toMatchObject([closed, closed, closed]);
    await expect(run('echo', 1)).rejects.toThrow('closed');
    await expect.poll(() => pids.some(isRunning), PATIENCE).toBe(false);
  });
}
