import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';
import { hashesIn, set, TINY } from '../testing/runs.js';

const STATE = ['--f', 'exp(-p^2/6)/p', '--extrapolate'];
const scratch = scratchFolder();
const here = { cwd: scratch.path };
const modelsIn = (folder) => Object.values(hashesIn(folder, '.model'));

let first, second;
beforeAll(async () => {
  first = await ektlabJson(['run', 'smoke', ...set({ ...TINY, name: 'my study' })], here);
  const change = {
    'search.objective': 'evolutionError',
    'search.secondObjective': 'evolutionSeconds',
    'search.evolutions': 1,
    'ensemble.members': 1,
    'validation.thresholds.momentError': 1e-9,
  };
  second = await ektlab(['run', 'my study', ...set(change)], here);
});
afterAll(scratch.remove);

function released() {
  const copy = scratchFolder();
  onTestFinished(copy.remove);
  cpSync(join(ROOT, 'e2e/fixtures/version-1/workspace'), join(copy.path, 'ektlab-runs'), {
    recursive: true,
  });
  return { cwd: copy.path };
}

test('a run by name changes what is set, names it, and keeps the rest', () => {
  const changes = second.stderr.split('Changed since the last run:\n')[1].match(/^( {2}.*\n)+/)[0];
  expect(changes.trimEnd().split('\n')).toHaveLength(5);
  expect(changes).toContain('ensemble.members: 2 → 1');
  expect(second.stderr).toMatch(/generate +reused/);
});

test('a failed verdict says where it is worst and what to try, and not to use the ensemble', () => {
  expect(second.code).toBe(1);
  expect(second.stdout).toMatch(/FAIL +\S+, \w+, t = /);
  expect(second.stderr).toContain('run "my study" --resume --set ensemble.epochs=18');
  expect(second.stderr).not.toContain('Use the ensemble');
});

test('the earlier ensemble and search stay within reach', async () => {
  const { searches, ensembles } = await ektlabJson(['history', 'my study'], here);
  expect(searches).toMatchObject([
    { number: 1, current: false, trials: 4, differences: { 'search.objective': 'loss' } },
    { number: 2, current: true, trials: 4 },
  ]);
  expect(ensembles).toMatchObject([
    { ...first.version, members: 2, verdict: { passed: true } },
    { number: 2, members: 1, verdict: { passed: false } },
  ]);
  const evolved = await ektlabJson(
    ['evolve', '--model', first.version.folder, ...STATE, '--times', '1'],
    here,
  );
  expect(evolved.errors.p2[0]).toBeGreaterThan(0);
  await ektlabJson(
    ['export', 'my study', '--search', '1', '--format', 'csv', '--out', '1.csv'],
    here,
  );
  expect(readFileSync(join(scratch.path, '1.csv'), 'utf8')).not.toContain('evolutionError');
  expect(await ektlab(['trials', 'my study', '--search', '3'], here)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Choose from: 1, 2'),
  });
});

test('one member claims no error', async () => {
  const model = ['--model', 'ektlab-runs/experiments/my study/ensembles/2', ...STATE];
  const evolved = await ektlabJson(['evolve', ...model, '--times', '1'], here);
  expect(Object.keys(evolved)).toEqual(['times', 'seconds', 'moments']);
  const { elastic } = await ektlabJson(['kernel', ...model], here);
  expect(elastic.p2).toEqual({ value: expect.any(Number), error: null });
  expect(second.stdout).not.toMatch(/jackknife|band/);
});

test('trials are ranked by their evolutions, sort, and have a log', async () => {
  const rows = await ektlabJson(['trials', 'my study', '--sort', 'value'], here);
  const errors = rows.map(({ evolutionError }) => evolutionError);
  expect(errors).toEqual(errors.toSorted((a, b) => a - b));
  for (const row of rows) expect(row.values).toEqual([row.evolutionError, row.evolutionSeconds]);
  const best = rows.find(({ state }) => state === 'complete');
  expect(rows.filter(({ isBest }) => isBest)).toEqual([{ ...best, isOnFront: true }]);
  const { stdout } = await ektlab(['trials', 'my study', '--log', `${best.number}`], here);
  expect(stdout).toMatch(/began on[^]*Epoch 3: [^]*Complete: evolutionError/);
});

test("retraining a search's best trials gives its ensemble's very networks", async () => {
  const rows = await ektlabJson(['trials', 'my study', '--search', '1', '--sort', 'value'], here);
  const ranked = rows.toSorted((a, b) => b.epochs - a.epochs).map(({ number }) => `${number}`);
  const retrain = ['retrain', 'my study', '--search', '1', '--out', 'again', '--trial'];
  expect((await ektlab([...retrain, '4'], here)).stderr).toContain('Choose from 0 to 3');
  const { ensemble } = await ektlabJson([...retrain, ...ranked.slice(0, 2)], here);
  expect(modelsIn(ensemble)).toHaveLength(2);
  expect(modelsIn(ensemble)).toEqual(modelsIn(first.version.folder));
  expect((await ektlab([...retrain, '0'], here)).code).toBe(2);
  expect(modelsIn(ensemble)).toHaveLength(2);
  await ektlabJson([...retrain, '0', '--overwrite'], here);
  expect(modelsIn(ensemble)).toHaveLength(1);
});

test('a trial fails at its time limit', async () => {
  const limited = {
    name: 'limited',
    'search.trials': 1,
    'search.epochs': 1e5,
    'search.trialSeconds': 0.2,
  };
  const { code } = await ektlab(['run', 'my study', ...set(limited)], here);
  const [{ log }] = await ektlabJson(['trials', 'limited', '--log', '0'], here);
  expect([code, log]).toEqual([
    1,
    expect.stringContaining('Failed: It ran past its time limit of 0.2 s'),
  ]);
});

test('experiments are compared, and listed in order', async () => {
  const there = released();
  const { stdout } = await ektlab(['compare', 'paper', 'structured'], there);
  expect(stdout).toMatch(/^model.family +paper +structured$/m);
  const rows = await ektlabJson(['list', '--sort', 'family', '--reverse'], there);
  expect(rows).toMatchObject([{ name: 'structured', lambda: 10, grid: '12' }, { name: 'paper' }]);
  expect(await ektlab(['list', '--sort', 'speed'], there)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('speedUp'),
  });
});

test('an experiment keeps its note under a new name, and is deleted only when that is confirmed', async () => {
  const there = released();
  const folder = join(there.cwd, 'ektlab-runs/experiments/new');
  await ektlabJson(['note', 'paper', 'λ = 10\u001b[2J'], there);
  await ektlabJson(['rename', 'paper', 'new'], there);
  expect((await ektlab(['note', 'new'], there)).stdout).toBe('λ = 10 [2J\n');
  const { code, stderr } = await ektlab(['delete', 'new'], there);
  expect([code, existsSync(folder)]).toEqual([2, true]);
  expect(stderr).toMatch(/6 trials, 1 ensemble[^]*shared with: structured[^]*--yes/);
  await ektlabJson(['delete', 'new', '--yes'], there);
  expect(existsSync(folder)).toBe(false);
});
