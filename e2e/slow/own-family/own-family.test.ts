import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startDashboard } from '@ektlab/dashboard';
import { createPredictor } from '@ektlab/networks';
import { loadExperiment, runExperiment, type RunResult } from '@ektlab/runner';
import { simulate } from '@ektlab/simulation';
import { loadEnsemble, loadModel, registerFamily } from '@ektlab/surrogates';
import { exportEnsemble, openWorkspace, type Workspace } from '@ektlab/workspace';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { askDashboard } from '../../testing/dashboard.js';
import { scratchFolder } from '../../testing/ektlab.js';
import { relaxation } from './relaxation.js';

const EXPERIMENT = `
grid: { shape: 16 }
model: { family: relaxation }
data: { samples: 300, snapshots: 10, families: [{ kind: perturbed-thermal }] }
search: { trials: 2, epochs: 3 }
ensemble: { members: 2, epochs: 20 }
validation: { states: 3, calibrationStates: 1, times: [1, 2, 8], thresholds: { momentError: 0.3 } }
`;

const scratch = scratchFolder();
const folder = join(scratch.path, 'runs');
const file = join(scratch.path, 'own.yaml');
let result: RunResult;
let workspace: Workspace;

beforeAll(async () => {
  writeFileSync(file, EXPERIMENT);
  expect(() => loadExperiment(file)).toThrow(
    /model.family is "relaxation". Use one of: paper, structured/,
  );
  registerFamily(relaxation);
  const jobWorker = new URL('serve.js', import.meta.url);
  result = await runExperiment(loadExperiment(file), { workspace: folder, jobWorker });
  workspace = openWorkspace(folder);
});

afterAll(() => {
  workspace?.close();
  scratch.remove();
});

test('a family from outside the library is searched in its own space', () => {
  const trials = workspace.searchTrials('own');
  expect(trials).toHaveLength(2);
  for (const { configuration } of trials) {
    expect(configuration).toMatchObject({
      family: 'relaxation',
      activation: 'tanh',
      learningRate: 0.02,
    });
  }
});

test('it is judged on the moments that its state holds, and on nothing else', () => {
  expect(result.verdict?.passed).toBe(true);
  const figures = result.verdict?.checks.map(({ name }) => name);
  expect(figures).toContain('momentError');
  expect(figures).not.toContain('distributionError');
  for (const { moments, profiles } of workspace.validation('own')?.cases ?? [{}]) {
    expect(Object.keys(moments)).toEqual(['number', 'energy']);
    expect(profiles).toEqual([]);
  }
});

test('its ensemble evolves a state to where the solver takes it', async () => {
  const request = { formula: '1.5/(exp(p)-1)', times: [0, 8] };
  const { moments } = await simulate({ ...request, model: result.ensemble, extrapolate: true });
  const [first, last] = (await simulate({ ...request, grid: [16] })).moments.number;
  expect(Object.keys(moments)).toEqual(['number', 'energy']);
  expect(Math.abs(moments.number[1] - last)).toBeLessThan(0.1 * Math.abs(first - last));
});

test('it is exported as itself', async () => {
  const out = join(scratch.path, 'onnx');
  await exportEnsemble(workspace, 'own', out);
  expect(readFileSync(join(out, 'README.md'), 'utf8')).toContain('The input `x` is the excess');

  const x = Float32Array.of(-0.2, 0.1);
  const session = await InferenceSession.create(join(out, 'member-1.onnx'));
  const { dxdt } = await session.run({ x: new Tensor(x, [2, 1]) });
  const { members } = await loadEnsemble(String(result.ensemble));
  const predictor = await createPredictor((await loadModel(members[1].elastic)).network, 'wasm');
  const expected = await predictor.predict(x);
  expect([...dxdt.data]).toEqual([...expected].map((rate) => expect.closeTo(rate, 5)));
  expect(Math.sign(expected[0])).toBe(1);
});

test('the dashboard sketches it as it says', async () => {
  const [trial] = workspace.store.trials(workspace.experiment('own').studies[0].id);
  const dashboard = await startDashboard({ workspace: folder, port: 0 });
  const answer = await askDashboard(dashboard.url, `api/trials/${trial.id}`).then((reply) =>
    reply.json(),
  );
  await dashboard.close();
  expect(answer.sketch).toEqual(relaxation.sketch('elastic'));
});
