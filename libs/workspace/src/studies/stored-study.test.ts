import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { asha } from '@ektlab/tuning';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { openWorkspace } from '../workspace.js';
import { createStudy } from './stored-study.js';

const workspace = mkdtempSync(join(tmpdir(), 'ektlab-study-'));
const reader = openWorkspace(workspace);
afterAll(() => {
  reader.close();
  rmSync(workspace, { recursive: true });
});

function hill(trial) {
  const x = trial.float('x', -1, 1);
  if (trial.categorical('kind', ['a', 'b', null]) === null) return NaN;
  trial.report(1, -x * x - 1);
  return trial.shouldStop() ? { state: 'pruned' } : -x * x;
}

it('a stored study goes on as one in memory does, and the workspace has every trial', async () => {
  const options = { direction: 'maximize', stopper: asha() };
  const whole = createStudy(options);
  await whole.optimize(hill, { trials: 20 });
  await createStudy({ ...options, workspace, name: 'hill' }).optimize(hill, { trials: 13 });
  const resumed = createStudy({ ...options, workspace, name: 'hill' });
  await resumed.optimize(hill, { trials: 20 });

  expect(resumed.trials).toEqual(whole.trials);
  expect(new Set(whole.trials.map(({ state }) => state)).size).toBe(3);
  expect(reader.searchTrials('hill')).toMatchObject(
    whole.trials.map(({ state, params, values }) => ({ state, values, configuration: params })),
  );
  expect(reader.experiment('hill')).toMatchObject({
    state: 'complete',
    studies: [{ finished: 20, bestLoss: whole.best.value }],
  });
});

it('a trial under way shows as running, keeps others out, and resumes with its params', () => {
  const study = createStudy({ workspace, name: 'by hand' });
  const trial = study.ask();
  const x = trial.float('x', 0, 1);
  expect(reader.experiment('by hand').state).toBe('running');
  expect(() => createStudy({ workspace, name: 'by hand' })).toThrow(/already being run/);

  study.interrupt(trial);
  expect(reader.experiment('by hand').state).toBe('stopped');
  const again = createStudy({ workspace, name: 'by hand' });
  expect(again.interrupted).toMatchObject([{ params: { x } }]);
  again.tell(0, 2);
  expect(reader.searchTrials('by hand')).toMatchObject([{ value: 2, params: { x } }]);
  expect(() => study.ask()).toThrow(/changed from elsewhere/);
});

it('trials of two objectives that were kept elsewhere are stored once', async () => {
  const directions = ['minimize', 'maximize'];
  const old = createStudy({ directions });
  await old.optimize((trial) => [trial.float('x', 0, 1), trial.number], { trials: 3 });
  old.tell(old.ask(), { state: 'pruned' });
  createStudy({ directions, workspace, name: 'old', trials: old.trials });
  const study = createStudy({ directions, workspace, name: 'old', trials: old.trials });
  expect(study.trials).toEqual(old.trials);
  expect(reader.searchTrials('old').map(({ values }) => values?.[1])).toEqual([0, 1, 2, undefined]);
});

it.each([
  [{ workspace, name: 'hill' }, /direction maximize, not minimize/],
  [{ workspace, name: '../hill' }, /names a folder/],
  [{ workspace: 'sqlite:///optuna.db' }, /Give a folder/],
])('refuses %j', (options, message) => {
  expect(() => createStudy(options)).toThrow(message);
});

it('two scripts of one name share a study only if they ask for it', async () => {
  const [, own] = process.argv;
  onTestFinished(() => void (process.argv[1] = own));
  process.argv[1] = join(workspace, 'fit.js');
  writeFileSync(process.argv[1], '');
  await createStudy({ workspace }).optimize(() => 1, { trials: 1 });
  expect(createStudy({ workspace }).trials).toHaveLength(1);

  process.argv[1] = join(workspace, 'other', 'fit.js');
  expect(() => createStudy({ workspace })).toThrow(/is that of .*fit.js. Give/);
  expect(createStudy({ workspace, name: 'fit' }).trials).toHaveLength(1);
});
