import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeChanges, openStore, openWorkspace } from '@ektlab/workspace';
import { expect, onTestFinished, test } from 'vitest';
import { loadExperiment } from './load.js';
import { shippedExperiments } from './shipped.js';
import { chooseExperiment } from './stored.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'stored '));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function holding(config) {
  const folder = scratch();
  const store = openStore(folder);
  store.beginRun({ name: config.name, config, version: '0' }, []);
  store.close();
  const workspace = openWorkspace(folder);
  onTestFinished(() => workspace.close());
  return workspace;
}

test.each([...shippedExperiments().keys()])('%s comes back as it was stored', (name) => {
  const experiment = loadExperiment(name, ['name=001', 'seed=3']);
  const stored = chooseExperiment(holding(experiment), '001', { onWarning: expect.fail });
  expect(stored).toEqual(experiment);
  // Parameters are drawn in this order.
  expect(Object.keys(stored.search.space)).toEqual(Object.keys(experiment.search.space));
});

test('a closure that release 0.6.0 stored with early evolutions resumes without them', () => {
  const experiment = loadExperiment('closure', ['name=weak']);
  const workspace = holding({ ...experiment, data: { ...experiment.data, earlyEvolutions: 30 } });
  expect(chooseExperiment(workspace, 'weak', { onWarning: expect.fail })).toEqual(experiment);
});

test('a shipped name means the shipped experiment, unless it is resumed', () => {
  const experiment = loadExperiment('smoke', ['seed=3']);
  const workspace = holding(experiment);
  expect(chooseExperiment(workspace, 'smoke').seed).toBe(0);
  const resumed = chooseExperiment(workspace, 'smoke', { resume: true, set: ['search.trials=9'] });
  expect(describeChanges(experiment, resumed)).toEqual(['search.trials: 6 → 9']);
  expect(resumed.arguments).toEqual(['smoke', '--set', 'seed=3', '--set', 'search.trials=9']);
});

test('an experiment of pairs alone gets samples only when they are asked for', () => {
  const folder = scratch();
  writeFileSync(join(folder, 'pairs.h5'), '');
  writeFileSync(join(folder, 'own.yaml'), 'pairs: [pairs.h5]');
  const workspace = holding(loadExperiment(join(folder, 'own.yaml')));
  const generates = (...set) => chooseExperiment(workspace, 'own', { set }).generates;
  expect([
    generates(),
    generates('data.validationShare=0.2'),
    generates('data.samples=50'),
  ]).toEqual([false, false, true]);
});

test('a wrong name, a wrong override or a tuned program is refused', () => {
  const workspace = holding(loadExperiment('smoke', ['name=weak']));
  const choosing =
    (name, ...set) =>
    () =>
      chooseExperiment(workspace, name, { set });
  expect(choosing('weka')).toThrow(/nor one of the workspace.*"weak"/);
  expect(choosing('weak', 'search.trails=3')).toThrow(/^--set search.trails: .*trials/);
  expect(choosing('weak', 'validation.times=[60]')).toThrow(
    /^The workspace's "weak": validation.lateTime/,
  );
  expect(choosing('weak', 'ensemble.members=1', 'refine={}')).toThrow(/members disagree/);
  expect(choosing('weak', 'ensemble.atMost.evolutionSeconds=1')).toThrow(/does not measure/);
  expect(() => chooseExperiment(holding({ name: 'net', kind: 'program' }), 'net')).toThrow(
    /ektlab tune/,
  );
});
