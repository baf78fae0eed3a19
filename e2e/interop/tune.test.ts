import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openWorkspace } from '@ektlab/workspace';
import { expect, onTestFinished, test } from 'vitest';
import { isRunning } from '@ektlab/jobs/testing';
import { freePort, peerPython, startRedis } from '@ektlab/tools';
import { ektlab, ektlabJson, ROOT, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { startMlflow } from '../testing/mlflow-server.js';

const python = peerPython('interop');
const PATIENCE = { timeout: 60_000 };
const RATES = { rate: { float: [0.01, 0.5], log: true } };

/** A folder to run in, with the program and its file in a folder below. */
function project(search, fields = {}) {
  const { path: cwd, remove } = scratchFolder();
  onTestFinished(remove);
  const file = (name) => join(cwd, 'own', name);
  mkdirSync(file('.'));
  copyFileSync(join(ROOT, 'e2e/fixtures/tune/train.py'), file('train.py'));
  const tuning = { command: [python, 'train.py'], direction: 'maximize', search, ...fields };
  writeFileSync(file('hill.yaml'), JSON.stringify(tuning));
  return {
    cwd,
    file,
    tune: (...more) => ektlab(['tune', 'own/hill.yaml', '--workers', '1', ...more], { cwd }),
    trials: () => ektlabJson(['trials', 'hill'], { cwd }),
    survivors: () => JSON.parse(readFileSync(file('pids'), 'utf8')).filter(isRunning),
  };
}

function logsOf(cwd) {
  const workspace = openWorkspace(join(cwd, 'ektlab-runs'));
  const [study] = workspace.experiment('hill').studies;
  const logs = workspace.store.trials(study.id).map(({ id }) => workspace.store.log(id));
  workspace.close();
  return logs;
}

test("the manual's program is searched, and poor trials are stopped early", async () => {
  const { cwd } = project({});
  const page = readFileSync(join(ROOT, 'docs/tuning.md'), 'utf8');
  writeFileSync(join(cwd, 'train.py'), /```python\n(.*?)```/s.exec(page)[1]);
  writeFileSync(join(cwd, 'my-net.yaml'), /```yaml\n(.*?)```/s.exec(page)[1]);
  const { best, trials } = await ektlabJson(['tune', 'my-net.yaml'], { cwd });

  const { rate } = best.params;
  expect(best.value).toBeCloseTo(rate + (1 - rate) ** 10, 12);
  expect(trials.pruned).toBeGreaterThan(2);
  expect(trials.complete + trials.pruned).toBe(12);
  expect((await ektlab(['trials', 'my-net'], { cwd })).stdout).toMatch(/stopped early.*rate=/);
  expect(await ektlabJson(['list'], { cwd })).toMatchObject([
    { name: 'my-net', state: 'complete', trials: 12, bestLoss: { program: best.value } },
  ]);
  const clash = await ektlab(['run', 'smoke', '--set', 'name=my-net'], { cwd });
  expect(clash).toMatchObject({ code: 2, stderr: expect.stringContaining('`ektlab tune`') });
});

test('a crash, a timeout, a NaN or silence fails one trial, and text stays text', async () => {
  const text = `$(touch made) "λ" 'a'; \`b\` %PATH% \\`;
  const fault = { choice: ['crash', 'hang', 'nan', 'silent', 'none'] };
  const search = { sampler: 'grid', trialSeconds: 8, space: { fault, text } };
  const { cwd, file, tune, trials, survivors } = project(search, {
    command: [python, 'train.py', text],
  });
  expect((await tune()).code).toBe(0);

  expect(await trials()).toMatchObject([
    {
      state: 'failed',
      error: expect.stringMatching(
        /^It exited with code 1\. RuntimeError: out of luck\n.*Traceback.*train\.py.*out of luck$/s,
      ),
    },
    { state: 'failed', error: expect.stringContaining('time limit of 8 s') },
    { state: 'failed', error: expect.stringContaining('NaN') },
    { state: 'failed', error: expect.stringContaining('reported nothing') },
    { state: 'complete', value: -(2 ** -18), error: null, reported_error: 2 ** -9, epochs: 9 },
  ]);
  const logs = logsOf(cwd);
  expect(logs[0]).toContain('Traceback');
  expect(logs[1]).toContain('given');
  expect(JSON.parse(/^given (.*)/m.exec(logs[4])[1])).toEqual([{ fault: 'none', text }, [text]]);
  expect(existsSync(file('made'))).toBe(false);
  expect(survivors()).toEqual([]);
});

test('a program that is stopped early is ended there and then', async () => {
  const first = [
    { rate: 0.5, fault: 'none' },
    { rate: 0.01, fault: 'dawdle' },
  ];
  const space = { ...RATES, fault: { choice: ['none', 'dawdle'] } };
  const { tune, trials } = project({ trials: 2, space, first });
  expect((await tune()).code).toBe(0);
  expect((await trials())[1]).toMatchObject({ state: 'pruned', epochs: 1, value: -(0.99 ** 2) });
});

test('a killed search leaves no process, and resumes to the trials of an unbroken one', async () => {
  const search = { trials: 5, space: RATES };
  const [whole, { cwd, file, tune, trials, survivors }] = [project(search), project(search)];
  await whole.tune();
  writeFileSync(file('hold'), '');
  const { child, done } = startEktlab(['tune', 'own/hill.yaml', '--workers', '1'], { cwd });
  await expect.poll(() => existsSync(file('pids')), PATIENCE).toBe(true);
  child.kill('SIGKILL');
  await done;
  await expect.poll(survivors, PATIENCE).toEqual([]);

  rmSync(file('hold'));
  writeFileSync(file('train.py'), `${readFileSync(file('train.py'))}\n`);
  expect((await tune('--keep-trials')).stderr).not.toContain('set apart');
  const results = (list) => list.map(({ state, value, params }) => ({ state, value, params }));
  expect(results(await trials())).toEqual(results(await whole.trials()));
});

test('a command that is missing or always fails spends no trial for good', async () => {
  const { file, tune, trials } = project({ trials: 2, space: RATES, epochs: 1 });
  expect(await tune('--set', 'command=[./absent]')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"./absent" cannot be started'),
  });
  writeFileSync(file('broken'), '');
  expect(await tune()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/All 2 trials of the program failed.*out of luck/),
  });
  rmSync(file('broken'));
  expect((await tune()).code).toBe(0);
  expect(await trials()).toMatchObject([{ state: 'complete' }, { state: 'complete' }]);
});

test("a queue's worker runs programs only if it allows them", async () => {
  const redis = await startRedis();
  onTestFinished(redis.close);
  const { cwd, trials } = project({ trials: 2, space: RATES, epochs: 1 });
  async function tuneWith(...flags) {
    const worker = startEktlab(['worker', '--queue', redis.url, '--workers', '1', ...flags]);
    const result = await ektlab(['tune', 'own/hill.yaml', '--queue', redis.url], { cwd });
    worker.child.kill();
    await worker.done;
    return result;
  }
  expect(await tuneWith()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Start every worker of this queue with --allow-programs'),
  });
  expect(logsOf(cwd)).toEqual(['']);
  expect((await tuneWith('--allow-programs')).code).toBe(0);
  expect(await trials()).toMatchObject([{ state: 'complete' }, { state: 'complete' }]);
});

const READ_BACK = `
import json, optuna
from mlflow import MlflowClient
from optuna.storages.journal import JournalFileBackend, JournalStorage

study = optuna.load_study(study_name="hill", storage=JournalStorage(JournalFileBackend("hill.log")))
client = MlflowClient()
runs = client.search_runs([client.get_experiment_by_name("hill").experiment_id])
parent = next(run for run in runs if "ektlab.best_trial" in run.data.tags)
best = next(run for run in runs if run.data.tags.get("ektlab.trial") == parent.data.tags["ektlab.best_trial"])
print(json.dumps(dict(
    optuna=dict(directions=[each.name for each in study.directions], front=[trial.number for trial in study.best_trials]),
    mlflow=dict(best=parent.data.metrics["best_value"], params=best.data.params, metrics=best.data.metrics,
        steps=len(client.get_metric_history(best.info.run_id, "reported_value"))))))
`;

test('MLflow and Optuna know that higher is better', { timeout: 400_000 }, async () => {
  const space = { rate: { choice: [0.25, 0.5, 0.125] } };
  const search = { sampler: 'grid', space, epochs: 1, secondObjective: 'error' };
  const { cwd } = project(search);
  const port = await freePort();
  onTestFinished(await startMlflow(python, { cwd, port }));
  const env = { MLFLOW_TRACKING_URI: `http://127.0.0.1:${port}`, MLFLOW_DISABLE_TELEMETRY: 'true' };
  await ektlabJson(['tune', 'own/hill.yaml'], { cwd, env });
  await ektlabJson(['export', 'hill', '--format', 'optuna', '--out', 'hill.log'], { cwd });

  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8' };
  const { optuna, mlflow } = JSON.parse(execFileSync(python, ['-c', READ_BACK], options));
  expect(optuna).toEqual({ directions: ['MAXIMIZE', 'MINIMIZE'], front: [1] });
  expect(mlflow).toMatchObject({
    best: -(2 ** -18),
    params: { rate: '0.5' },
    metrics: { value: -(2 ** -18), x: 1 - 2 ** -9 },
    steps: 9,
  });
  expect(mlflow.metrics).not.toHaveProperty('learning_rate');
});
