import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkspace } from '@ektlab/workspace';
import { expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder, startEktlab } from '../testing/ektlab.js';

/** All trials but the first wait while the file `hold` is there. Trial 3 crashes. */
const PROGRAM = `
const { existsSync, writeFileSync } = require('node:fs');
const trial = Number(process.env.EKTLAB_TRIAL);
writeFileSync('began-' + trial, '');
const timer = setInterval(() => {
  if (trial > 0 && existsSync('hold')) return;
  clearInterval(timer);
  if (trial === 3) throw new Error('no data\\nin the last fold');
  console.log(JSON.stringify({ value: trial }));
}, 20);
`;

test('a trial is running only while its run works on it, and the time spent never shrinks', async () => {
  const scratch = scratchFolder();
  const file = (name: string) => join(scratch.path, name);
  const where = ['--workspace', file('runs')];
  const workspace = openWorkspace(file('runs'));
  onTestFinished(() => (workspace.close(), scratch.remove()));
  const search = { trials: 3, space: { x: { float: [0, 1] } } };
  const command = [process.execPath, '-e', PROGRAM];
  writeFileSync(file('job.yaml'), JSON.stringify({ command, search }));
  writeFileSync(file('hold'), '');

  const tune = (...more: string[]) => ['tune', file('job.yaml'), ...where, ...more];
  const states = async () => (await ektlabJson(['trials', 'job', ...where])).map((t) => t.state);
  const spent = () => workspace.experiment('job').stages[0].seconds;
  async function runUntilBegun(trials: number[], workers: string) {
    for (const trial of trials) rmSync(file(`began-${trial}`), { force: true });
    const run = startEktlab(tune('--workers', workers));
    onTestFinished(() => void run.child.kill('SIGKILL'));
    await expect
      .poll(() => trials.every((trial) => existsSync(file(`began-${trial}`))), { timeout: 90_000 })
      .toBe(true);
    return run;
  }

  const first = await runUntilBegun([1, 2], '2');
  expect(await states()).toEqual(['complete', 'running', 'running']);
  first.child.kill('SIGKILL');
  await first.done;
  expect(workspace.experiment('job').state).toBe('stopped');
  expect(await states()).toEqual(['complete', 'interrupted', 'interrupted']);
  const times = [spent()];

  // With one worker, the other trial has to wait.
  const second = await runUntilBegun([1], '1');
  expect(await states()).toEqual(['complete', 'running', 'interrupted']);
  second.child.kill('SIGINT');
  await second.done;
  times.push(spent());
  await ektlab(['export', 'job', '--format', 'csv', '--out', file('trials.csv'), ...where]);
  expect(readFileSync(file('trials.csv'), 'utf8').match(/,interrupted,/g)).toHaveLength(2);

  rmSync(file('hold'));
  await ektlabJson(tune('--workers', '1', '--set', 'search.trials=4'));
  times.push(spent());
  expect(times[0]).toBeGreaterThan(0);
  expect(times).toEqual(times.toSorted((a, b) => a - b));

  const { stdout } = await ektlab(['trials', 'job', ...where]);
  expect(stdout).toMatch(/3 +failed .* It exited with code 1\. Error: no data\n/);
  expect(stdout).toMatch(/Trial 3 failed\..*Error: no data\nin the last fold\n +at /s);
}, 240_000);
