import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Store } from '@ektlab/tracking';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../testing/ektlab.js';
import { resultFiles } from '../testing/runs.js';
import { EXPERIMENTS, importEntryPoint } from './probes.js';
import { departures, recorded, RELEASE, withoutCorrected } from './recorded.js';

const { loadExperiment, openWorkspace, runExperiment } = await importEntryPoint(ROOT, 'runner');

const scratch = scratchFolder();
const workspace = join(scratch.path, 'workspace');
beforeAll(() => cpSync(RELEASE, scratch.path, { recursive: true }));
afterAll(scratch.remove);

/** What any job would change: the files that jobs write, and the trials. */
function workDone(name) {
  // Evolutions with the paper's networks have been corrected, and so are made again.
  const files = resultFiles(workspace).filter(
    (file) => name !== 'paper' || !file.startsWith('evolutions'),
  );
  const opened = openWorkspace(workspace);
  const trials = opened.experiment(name).studies.map(({ id }) => opened.store.trials(id));
  opened.close();
  return { files, trials };
}

/** Runs an experiment again, and gives the stages that it had to start. */
async function resume(name) {
  const before = workDone(name);
  const started = [];
  const { verdict } = await runExperiment(loadExperiment(join(scratch.path, `${name}.yaml`)), {
    workspace,
    workers: 1,
    onEvent: ({ kind, stage }) => kind === 'started' && started.push(stage),
  });
  expect(before.files.length).toBeGreaterThan(20);
  expect(workDone(name)).toEqual(before);
  const moved = departures(withoutCorrected(recorded('verdicts')[name]), verdict, 1e-9);
  expect(moved.length > 0).toBe(name === 'paper');
  return started;
}

describe.each(EXPERIMENTS)('the released experiment "%s"', (name) => {
  test('is validated again, and starts no other stage', async () => {
    expect(await resume(name)).toEqual(['validate']);
    expect(await resume(name)).toEqual([]);
  });

  test('replays interrupted stages from its jobs, without running one', async () => {
    const store = new Store(join(workspace, 'ektlab.sqlite'));
    const { id } = store.experiments().find((experiment) => experiment.name === name);
    const stages = store.stages(id).map((stage) => stage.name);
    for (const stage of stages) store.updateStage(id, stage, { state: 'running', result: null });
    store.close();
    expect(await resume(name)).toEqual(stages);
  });
});
