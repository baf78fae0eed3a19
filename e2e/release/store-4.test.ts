// The fixture has no cache of evolutions, so a stage that started again would have to write some.
import { appendFileSync, cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel } from '@ektlab/surrogates';
import { Store } from '@ektlab/tracking';
import { expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';
import { hashesIn, resultFiles } from '../testing/runs.js';

const STAGES = ['generate', 'search', 'ensemble', 'refine', 'validate'];

function stored() {
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  const workspace = join(scratch.path, 'ektlab-runs');
  cpSync(join(ROOT, 'e2e/fixtures/store-4/workspace'), workspace, { recursive: true });
  const here = { cwd: scratch.path };
  async function reused(name, ...more) {
    const { stderr } = await ektlab(['run', name, '--resume', '--workers', '1', ...more], here);
    expect(existsSync(join(workspace, 'evolutions')), stderr).toBe(false);
    return stderr.match(/^\w+(?= +reused)/gm);
  }
  const ensembleOf = (name) => hashesIn(join(workspace, 'experiments', name, 'ensemble'), '');
  return { workspace, here, reused, ensembleOf };
}

test('a renamed and validated experiment reuses every stage, and changes no file', async () => {
  const { workspace, here, reused, ensembleOf } = stored();
  const state = async () => [
    resultFiles(workspace),
    ensembleOf('refined'),
    await ektlabJson(['list'], here),
  ];
  const before = await state();
  expect(await reused('refined')).toEqual(STAGES);
  expect(await state()).toEqual(before);
});

test('a migration that is cut short after each of its steps loses nothing', async () => {
  const { workspace, here, reused, ensembleOf } = stored();
  const before = ensembleOf('refined');
  // This migrates the store, and leaves the fingerprints to the next run.
  await ektlabJson(['rename', 'refined', 'third'], here);
  const store = new Store(join(workspace, 'ektlab.sqlite'));
  onTestFinished(() => store.close());
  const { id } = store.experiment('third');
  const marked = store.stages(id);
  await reused('third', '--until', 'generate');
  // As if that run had been killed between the studies and the stages.
  for (const { name, fingerprint, result } of marked) {
    store.updateStage(id, name, { fingerprint, result });
  }
  expect(await reused('third')).toEqual(STAGES);
  expect(ensembleOf('third')).toEqual(before);
});

test('once migrated, a deleted ensemble returns with its bands and card, and no stage runs', async () => {
  const { workspace, reused } = stored();
  const folder = join(workspace, 'experiments/refined/ensemble');
  const manifest = () => JSON.parse(readFileSync(join(folder, 'ensemble.json'), 'utf8'));
  const { calibration, card } = manifest();
  await reused('refined', '--until', 'generate');
  rmSync(folder, { recursive: true });
  expect(await reused('refined')).toEqual(STAGES);
  expect(manifest()).toMatchObject({ calibration, card });
  expect(calibration.quantities.p2.factor).toBeGreaterThan(0);
});

test('a validation that was stopped leaves the ensemble whole, and no file counts as damaged', async () => {
  const { workspace, here, reused, ensembleOf } = stored();
  await reused('refined', '--until', 'generate');
  const before = ensembleOf('refined');
  const store = new Store(join(workspace, 'ektlab.sqlite'));
  store.updateStage(store.experiment('refined').id, 'validate', { state: 'running', result: null });
  store.close();
  const { stderr } = await ektlab(['run', 'refined', '--resume', '--until', 'refine'], here);
  expect(stderr).not.toContain('damaged');
  expect(ensembleOf('refined')).toEqual(before);
});

test('without refine, the ensemble is that of the ensemble stage again', async () => {
  const { workspace, reused } = stored();
  const folder = join(workspace, 'experiments/refined');
  const firstMember = async (path) => (await loadModel(join(folder, path))).network.weights;
  const trained = await firstMember('trials/ensemble-elastic-2/0/network.model');
  expect(await firstMember('ensemble/member-0-elastic.model')).not.toEqual(trained);
  expect(await reused('refined', '--set', 'refine=null', '--until', 'ensemble')).toHaveLength(3);
  expect(await firstMember('ensemble/member-0-elastic.model')).toEqual(trained);
});

test('an ensemble of 0.1.0 whose card was edited is kept before a change replaces it', async () => {
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  cpSync(join(ROOT, 'e2e/fixtures/release-0.1.0'), scratch.path, { recursive: true });
  const folder = join(scratch.path, 'workspace/experiments/paper');
  appendFileSync(join(folder, 'ensemble/README.md'), 'Used for figure 3.\n');
  const before = hashesIn(join(folder, 'ensemble'), '.model');
  const command = 'run paper.yaml --workspace workspace --set ensemble.epochs=1 --until generate';
  await ektlab(command.split(' '), { cwd: scratch.path });
  expect(hashesIn(join(folder, 'ensembles/1'), '.model')).toEqual(before);
});
