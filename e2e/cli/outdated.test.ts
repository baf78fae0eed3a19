// The bands and verdicts of release 0.1.0 have been corrected since.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkspace } from '@ektlab/workspace';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { RELEASE } from '../release/recorded.js';
import { ektlab, scratchFolder } from '../testing/ektlab.js';
import { resultFiles, set } from '../testing/runs.js';

const scratch = scratchFolder();
const folder = join(scratch.path, 'ektlab-runs');
const workspace = openWorkspace(folder);
beforeAll(() => cpSync(join(RELEASE, 'workspace'), folder, { recursive: true }));
afterAll(() => {
  workspace.close();
  scratch.remove();
});

const here = (...args) => ektlab(args, { cwd: scratch.path });
const rerun = (name, fields) => here('run', name, '--resume', '--workers', '1', ...set(fields));
const networks = () => resultFiles(folder).filter((file) => /trials|shards/.test(file));

async function evolve(ensemble) {
  const model = join(folder, 'experiments/refined', ensemble);
  const state = ['--f', '1.1/(exp(p)-1)', '--times', '0,0.1', '--workers', '1'];
  const { stdout, stderr } = await here('evolve', '--model', model, ...state, '--json');
  return { ...JSON.parse(stdout), stderr };
}

test('until the next run, its model and its report give no band, and no check passes', async () => {
  const { bands, errors, stderr } = await evolve('ensemble');
  expect([bands, errors.p2.length]).toEqual([undefined, 2]);
  expect(stderr).toMatch(/no valid verdict.*ektlab run refined --resume/);
  const { outcome, checks, cases } = workspace.validation('refined');
  expect([outcome, checks.filter(({ passed }) => passed)]).toEqual(['outdated', []]);
  expect(Object.keys(cases[0].moments.p2)).toEqual(['solver', 'mean', 'error', 'members']);
  expect((await here('list')).stdout).toMatch(/^refined .* outdated$/m);
});

test('the next run makes both again without training, also in the kept copy', async () => {
  const before = networks();
  const { stdout } = await rerun('refined', { 'validation.calibrationStates': 9 });
  expect(stdout).toContain('Verdict: FAILED');
  expect(networks()).toEqual(before);
  const { bands, moments, stderr } = await evolve('ensembles/1');
  expect(bands.p2[1]).toBeGreaterThan(0);
  expect(bands.p2[1]).toBeLessThan(0.1 * moments.p2[1]);
  expect(stderr).toMatch(/failed its verdict.*distance from equilibrium/);
});

test('an ensemble that a change replaces is kept with a card that claims nothing', async () => {
  await here('run', 'paper', '--resume', '--until', 'search', ...set({ 'ensemble.epochs': 1 }));
  const card = readFileSync(join(folder, 'experiments/paper/ensembles/1/README.md'), 'utf8');
  expect(card).toContain('no valid verdict or bands');
  expect(card).not.toContain('| pass |');
});
