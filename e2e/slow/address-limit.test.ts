// The commands under `ulimit -v`, as some schedulers set it.
import { spawnSync } from 'node:child_process';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { childrenOf, set, TINY, until } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const under = (gigabytes) => ({ cwd: scratch.path, addressLimit: gigabytes * 1e6 });
const words = (line) => line.split(' ');
const CELL = words('transport --energy 100 --size 1 --cells 1 --times 0.2,0.3');
const STATE = words('--f exp(-(px^2+py^2+3*pz^2)/9)/p');

describe.runIf(process.platform === 'linux')('under a limit on addresses', () => {
  test.each([32, 4])('of %i GB, a cell evolves as without it, and is written', async (limit) => {
    const { events } = await ektlabJson([...CELL, '--out', `${limit}.h5`], under(limit));
    expect(events[0].observables).toEqual((await ektlabJson(CELL)).events[0].observables);
  });

  test.each([32, 8])('of %i GB, 64 workers give what one gives', async (limit) => {
    const kernel = ['kernel', ...STATE, ...words('--grid 16x9 --events 1e6 --workers')];
    const { elastic } = await ektlabJson([...kernel, '64'], under(limit));
    expect(elastic).toEqual((await ektlabJson([...kernel, '1'])).elastic);
  });

  test('worker processes generate data and train on it', async () => {
    const run = ['run', 'smoke', ...set(TINY), ...words('--until search --workers 2')];
    await ektlabJson(run, under(8));
    const trials = await ektlabJson(['trials', 'smoke'], under(8));
    expect(trials.map(({ value }) => value > 0)).toEqual([true, true, true, true]);
  });

  test('a run that is too large for it is refused at once', async () => {
    const large = words('transport --energy 100 --size 30 --cells 3000 --times 0.2,0.3');
    expect(await ektlab(large, under(4))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('there are 2.05 GB'),
    });
  });

  async function startLongEvolution() {
    const long = words('--grid 16x9 --events 1e6 --workers 1 --times 0,1e-6,1e9');
    const started = startEktlab(['evolve', ...STATE, ...long], { ...under(32), detached: true });
    await vi.waitFor(() => expect(started.output.stderr).toMatch(/evolve \d+%/), 100_000);
    return started;
  }

  test.each([
    ['Ctrl-C, which reaches the whole group,', -1, 'SIGINT', 130],
    ['SIGTERM', 1, 'SIGTERM', 143],
  ])('%s ends a command in good order', async (_, sign, signal, code) => {
    const { child, done } = await startLongEvolution();
    process.kill(sign * child.pid, signal);
    expect(await done).toMatchObject({ code });
  });

  test('kill -9 leaves no process behind', async () => {
    const { child } = await startLongEvolution();
    const started = childrenOf(child.pid);
    expect(started).toHaveLength(1);
    child.kill('SIGKILL');
    await until(() => !childrenOf().includes(started[0]));
  });

  test("a program of the user's is told the flags, and works with them", () => {
    const program = `
      import { createGrid } from 'ektlab/grids';
      import { createSolver } from 'ektlab/kernels';
      await createSolver({ grid: createGrid({ shape: [16] }) });`;
    const run = (...flags) =>
      spawnSync(
        'sh',
        ['-c', 'ulimit -v 8000000 && exec "$@"', 'sh', process.execPath, ...flags].concat([
          '--input-type=module',
          `--eval=${program}`,
        ]),
        { cwd: ROOT, encoding: 'utf8' },
      );
    const [, flags] = /"ulimit -v 8000000".* start Node with (.*)\.$/m.exec(run().stderr);
    expect(run(...words(flags))).toMatchObject({ status: 0, stderr: '' });
  });
});
