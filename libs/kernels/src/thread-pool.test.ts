import { execFileSync } from 'node:child_process';
import { assertWhole, createThreadPool, isInputError, serveTasks, unpackError } from '@ektlab/base';
import { expect, test } from 'vitest';

const double = (value: number) => 2 * value;

test('one worker runs tasks in the calling thread', async () => {
  const pool = createThreadPool({ workers: 1, name: 'absent', perform: double });
  expect(await pool.run(4)).toBe(8);
});

test('a thread that fails rejects its task and those that wait', async () => {
  const pool = createThreadPool({ workers: 2, name: 'absent', perform: double });
  const results = await Promise.allSettled([1, 2, 3].map(pool.run));
  expect(results.map((result) => result.status)).toEqual(['rejected', 'rejected', 'rejected']);
});

test('closing rejects unfinished tasks and later ones', async () => {
  const pool = createThreadPool({ workers: 2, name: 'elastic', perform: double });
  const unfinished = expect(pool.run(1)).rejects.toThrow(/closed/);
  await pool.close();
  await unfinished;
  await expect(pool.run(1)).rejects.toThrow(/closed/);
});

test('a process waits for threads at work, and ends without closing them', () => {
  const built = (name: string) =>
    new URL(`../../../dist/node/lib/${name}.js`, import.meta.url).href;
  const script = `
    const { createGrid, thermalState } = await import('${built('grids')}');
    const { createSolver } = await import('${built('kernels')}');
    const grid = createGrid({ shape: [8, 5, 4] });
    const solver = await createSolver({ grid, events: 1000, workers: 2 });
    console.log((await solver.evaluate(thermalState(grid, 1))).elastic.length);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(output.trim()).toBe('160');
});

test('an error from a thread keeps its name and its message', async () => {
  const pool = createThreadPool({ workers: 2, name: 'elastic', perform: (task) => task });
  await expect(pool.run([{}])).rejects.toThrow(expect.objectContaining({ name: 'TypeError' }));
  await pool.close();

  const refuse = serveTasks(() => assertWhole('n', -1, 0));
  const sent = structuredClone(await refuse(0).catch((error) => error));
  expect(isInputError(unpackError(sent))).toBe(true);
  expect(unpackError(sent).message).toMatch(/^n is -1/);
});
