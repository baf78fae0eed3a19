// What an earlier release wrote must always open. So a fixture is never made again: a new format
// gets a new folder.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openShards } from '@ektlab/datasets';
import { openHdf5 } from '@ektlab/io';
import { hashFile } from '@ektlab/jobs';
import { evaluateKernel } from '@ektlab/simulation';
import { loadModel } from '@ektlab/surrogates';
import { exportTrials, openWorkspace } from '@ektlab/workspace';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ektlab, ROOT, scratchFolder } from '../testing/ektlab.js';

const FIXTURES = join(ROOT, 'e2e/fixtures');
const VERSIONS = readdirSync(FIXTURES).filter((name) => name.startsWith('version-'));

describe.each(VERSIONS)('the fixture %s', (version) => {
  const scratch = scratchFolder();
  const workspace = openWorkspace(join(scratch.path, 'workspace'));
  const inWorkspace = ({ path }) => join(workspace.folder, path);
  beforeAll(() => cpSync(join(FIXTURES, version), scratch.path, { recursive: true }));
  afterAll(() => {
    workspace.close();
    scratch.remove();
  });

  test.each([
    ['structured', 1],
    ['paper', 2],
  ])('has the trials, epochs, models and report of the %s family', async (name, kernels) => {
    const { state, studies, verdict } = workspace.experiment(name);
    expect([state, studies.length]).toEqual(['complete', 2 * kernels]);
    for (const study of studies) {
      for (const { id, attributes } of workspace.store.trials(study.id)) {
        expect(workspace.store.epochs(id)).toHaveLength(attributes.epochs);
      }
      const artifacts = workspace.store.artifacts(study.id);
      expect(artifacts.length).toBeGreaterThan(1);
      for (const artifact of artifacts) {
        expect(await hashFile(inWorkspace(artifact))).toBe(artifact.hash);
        if (!artifact.path.endsWith('.model')) continue;
        expect((await loadModel(inWorkspace(artifact))).family).toBe(name);
      }
    }
    expect(workspace.validation(name)).toMatchObject({ ...verdict, members: 2, cases: [{}] });
    expect(verdict.outcome).toBe('outdated');

    const csv = join(scratch.path, `${name}.csv`);
    await exportTrials(workspace, name, 'csv', csv);
    expect(readFileSync(csv, 'utf8').trim().split('\n')).toHaveLength(1 + 3 * kernels);
  });

  test('has every sample of its dataset', async () => {
    const shards = await openShards(workspace.shards('paper').map(inWorkspace));
    expect(shards.read(0, shards.count).map(({ f }) => f.length)).toEqual(Array(100).fill(12));
    shards.close();
  });

  test.each(['structured', 'paper'])(
    'has a %s ensemble that gives the rates it gave',
    async (name) => {
      const input = join(scratch.path, `${name}.h5`);
      const { rates } = await evaluateKernel({ input, model: workspace.ensembleFolder(name) });
      const file = await openHdf5(input);
      for (const kernel of ['elastic', 'inelastic']) {
        const saved = file.read(`dfdt_${kernel}`);
        rates[kernel].forEach((rate, node) => expect(rate / saved[node]).toBeCloseTo(1, 2));
      }
      file.close();
    },
  );

  test('can be run further, and keeps its trials', async () => {
    const [study] = workspace.experiment('structured').studies;
    const before = workspace.store.trials(study.id);
    const { code, stderr } = await ektlab(
      'run experiment.yaml --workspace workspace --until search --set name=structured --set search.trials=4'.split(
        ' ',
      ),
      { cwd: scratch.path },
    );
    expect(code, stderr).toBe(0);
    expect(workspace.searchTrials('structured')).toHaveLength(4);
    expect(workspace.store.trials(study.id).slice(0, 3)).toEqual(before);
  });
});
