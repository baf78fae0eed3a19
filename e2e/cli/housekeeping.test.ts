import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { hashFile } from '@ektlab/jobs';
import { tryLock } from '@ektlab/tracking';
import { fieldsInEffect } from '@ektlab/runner';
import {
  compareExperiments,
  deleteExperiment,
  describeChanges,
  lockFile,
  openWorkspace,
  renameExperiment,
  searchesOf,
  setNote,
  shardsOfSearch,
} from '@ektlab/workspace';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, scratchFolder } from '../testing/ektlab.js';

/** A workspace of the first release, whose two experiments share their data. */
function released() {
  const scratch = scratchFolder();
  cpSync(join(ROOT, 'e2e/fixtures/version-1/workspace'), scratch.path, { recursive: true });
  const workspace = openWorkspace(scratch.path);
  onTestFinished(() => {
    workspace.close();
    scratch.remove();
  });
  return workspace;
}

test('a note upgrades the store, and changes nothing else', () => {
  const workspace = released();
  const [before, trials] = [workspace.experiment('paper'), workspace.searchTrials('paper')];
  setNote(workspace, 'paper', ' λ = 10; <b>"dense"</b> ');
  expect(workspace.experiment('paper')).toEqual({ ...before, note: 'λ = 10; <b>"dense"</b>' });
  expect(workspace.searchTrials('paper')).toEqual(trials);
});

test('a comparison has the fields that differ, and no other', () => {
  const [paper, structured] = compareExperiments(
    released(),
    ['paper', 'structured'],
    fieldsInEffect,
  );
  expect(paper.differences).toMatchObject({ 'model.family': 'paper' });
  expect(structured.differences).toMatchObject({ 'model.family': 'structured' });
  expect(Object.keys(paper.differences).join()).not.toMatch(/name|grid|data|seed/);
  expect(paper).toMatchObject({ lambda: 10, grid: '12', trials: 6, verdict: 'failed' });
  expect(paper.searches[0].improvements.at(-1).value).toBe(paper.bestLoss.elastic);
  expect(describeChanges({ a: { b: 1, c: [2] } }, { a: { b: 3, c: [2], d: 'x' } })).toEqual([
    'a.b: 1 → 3',
    'a.d: not set → "x"',
  ]);
});

test("a search's data is found again, in its order", () => {
  const workspace = released();
  const [{ studies }] = searchesOf(workspace, workspace.experiment('paper'));
  expect(shardsOfSearch(workspace.store, studies[0])).toEqual(workspace.shards('paper'));
});

test('renaming moves every file, and refuses a name that is taken or leaves the workspace', async () => {
  const workspace = released();
  expect(() => renameExperiment(workspace, 'paper', 'structured')).toThrow(/already has/);
  expect(() => renameExperiment(workspace, 'paper', '../out')).toThrow(/names a folder/);
  renameExperiment(workspace, 'paper', 'dense λ=10');
  const { state, studies } = workspace.experiment('dense λ=10');
  expect([state, workspace.validation('dense λ=10').members]).toEqual(['complete', 2]);
  for (const { path, hash } of studies.flatMap(({ id }) => workspace.store.artifacts(id)))
    expect(await hashFile(join(workspace.folder, path))).toBe(hash);
  expect(existsSync(join(workspace.folder, 'experiments/paper'))).toBe(false);
});

test('deleting keeps shared data until its last user goes, and refuses a running experiment', () => {
  const workspace = released();
  const left = (folder) => readdirSync(join(workspace.folder, folder));
  const lock = tryLock(join(workspace.folder, lockFile('paper')));
  expect(() => deleteExperiment(workspace, 'paper')).toThrow(/is running/);
  lock.release();

  const trials = workspace.searchTrials('structured');
  expect(deleteExperiment(workspace, 'paper')).toMatchObject({
    trials: 6,
    shards: 0,
    sharedShards: 6,
    sharedWith: ['structured'],
  });
  expect([left('experiments'), left('shards').length]).toEqual([['structured'], 6]);
  expect(workspace.searchTrials('structured')).toEqual(trials);
  expect(deleteExperiment(workspace, 'structured')).toMatchObject({ shards: 6 });
  expect([left('experiments'), left('shards'), workspace.experiments()]).toEqual([[], [], []]);
});
