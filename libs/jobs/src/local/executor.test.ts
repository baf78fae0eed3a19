import { readdirSync } from 'node:fs';
import { usableMemory } from '@ektlab/base';
import { describe, expect, it } from 'vitest';
import { executorContract } from '../testing/executor-contract.js';
import {
  HANDLERS,
  isRunning,
  PATIENCE,
  startCoordinator,
  testFolder,
} from '../testing/processes.js';
import { createLocalExecutor } from './executor.js';

describe('the local executor', () => {
  executorContract(() => createLocalExecutor({ worker: HANDLERS, workers: 2 }));

  it('runs a job that needs the whole memory alone, and gives it every core', async () => {
    const executor = createLocalExecutor({ worker: HANDLERS, workers: 2 });
    const outputFolder = testFolder();
    const jobs = [undefined, usableMemory(), undefined].map((bytes) =>
      executor.run({ kind: 'span', input: 50, bytes }, { outputFolder }),
    );
    const [before, large, after] = (await Promise.all(jobs)).map(({ value }) => value);
    await executor.close();
    expect([before.cores, large.cores, after.cores]).toEqual([1, 2, 1]);
    expect(large.from).toBeGreaterThanOrEqual(before.to);
    expect(after.from).toBeGreaterThanOrEqual(large.to);
  });

  it('refuses a number of workers that could run nothing', () => {
    expect(() => createLocalExecutor({ worker: HANDLERS, workers: 0 })).toThrow('workers is 0');
  });
});

describe('a worker deep in a computation', () => {
  it.each([
    ['kill -9', (pid: number) => process.kill(pid, 'SIGKILL')],
    ['Ctrl-C', (pid: number) => process.kill(-pid, 'SIGINT')],
  ])('dies with its coordinator after %s, and leaves no file', async (_, kill) => {
    const folder = testFolder();
    const { coordinator, job } = await startCoordinator(folder);
    expect(isRunning(job)).toBe(true);
    kill(coordinator);
    await expect.poll(() => isRunning(job), PATIENCE).toBe(false);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('has its half-written files swept by the next run if both are killed at once', async () => {
    const outputFolder = testFolder();
    const { coordinator, exited } = await startCoordinator(outputFolder);
    process.kill(-coordinator, 'SIGKILL');
    await exited;
    expect(readdirSync(outputFolder)).toHaveLength(1);
    const executor = createLocalExecutor({ worker: HANDLERS });
    await executor.run({ kind: 'echo', input: 1 }, { outputFolder });
    await executor.close();
    expect(readdirSync(outputFolder)).toEqual([]);
  });
});
