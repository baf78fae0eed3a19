import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EventCatalogue } from '@ektlab/events';
import { hashFile } from '@ektlab/jobs';
import { Store } from '@ektlab/tracking';
import { openWorkspace } from '@ektlab/workspace';
import { expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';
import { hashesIn, resultFiles } from '../testing/runs.js';
import { departures } from './recorded.js';

const RELEASE = join(ROOT, 'e2e/fixtures/release-0.2.0');
const EXPERIMENTS = ['refined', 'closure'];

/** Networks compute in single precision, and processors sum in different orders. */
const NETWORK_TOLERANCE = 1e-3;
/**
 * The closure takes its steps by another rule today. That shows in small differences of large numbers.
 * The recorded anisotropy is itself 0.3% from that of a tenth of its step.
 */
const OF_THE_CLOSURES_STEP = [
  [/\/(anisotropyRe|v2)\//, 3e-3],
  [/^\/errors\//, 0.02],
] as const;

/** It lacks what has been corrected since: bands from too few states, and passes that say nothing. */
function recorded(name) {
  return JSON.parse(readFileSync(join(RELEASE, `${name}.json`), 'utf8'), (key, value) => {
    if (['bands', 'bandCoverage'].includes(key) || (key === 'passed' && value)) return undefined;
    return value?.name === 'bandCoverage' ? { name: value.name } : value;
  });
}

function released() {
  const scratch = scratchFolder();
  cpSync(RELEASE, scratch.path, { recursive: true });
  const workspace = openWorkspace(join(scratch.path, 'workspace'));
  onTestFinished(() => {
    workspace.close();
    scratch.remove();
  });
  return { here: { cwd: scratch.path }, workspace };
}

test.each(Object.entries(recorded('results')))('%s prints what it did', async (command, old) => {
  const { here, workspace } = released();
  const before = hashesIn(workspace.folder, '.sqlite');
  const today = await ektlabJson(command.split(' '), here);
  // What is zero by symmetry holds only rounding errors.
  const noise = /\/(v3|imbalance)[/:]/;
  const allowances = command.includes('closure') ? OF_THE_CLOSURES_STEP : [];
  const isAllowed = (departure) =>
    noise.test(departure) ||
    allowances.some(
      ([names, tolerance]) =>
        names.test(departure) && !departures(old, today, tolerance).includes(departure),
    );
  expect(departures(old, today, NETWORK_TOLERANCE).filter((each) => !isAllowed(each))).toEqual([]);
  expect(hashesIn(workspace.folder, '.sqlite')).toEqual(before);
});

test.each(EXPERIMENTS)('"%s" has its trials, epochs, shards, models and report', async (name) => {
  const { workspace } = released();
  const { store } = workspace;
  const { state, studies, verdict } = workspace.experiment(name);
  expect([state, studies.length]).toEqual(['complete', name === 'refined' ? 3 : 2]);
  for (const { id, attributes } of studies.flatMap((study) => store.trials(study.id))) {
    expect(store.epochs(id)).toHaveLength(attributes.epochs);
  }
  const files = [...workspace.shards(name), ...studies.flatMap(({ id }) => store.artifacts(id))];
  expect(files.length).toBeGreaterThan(9);
  for (const { path, hash } of files)
    expect(await hashFile(join(workspace.folder, path))).toBe(hash);
  expect(workspace.validation(name)).toMatchObject({ ...verdict, members: 2, cases: [{}] });
});

test.each(EXPERIMENTS)('"%s" resumes, and replays its stages, without training', async (name) => {
  const { here, workspace } = released();
  const { id, studies, stages } = workspace.experiment(name);
  // A closure's step has changed since, so its members evolve their states again.
  const isClosure = name === 'closure';
  const workDone = () => [
    resultFiles(workspace.folder).filter((file) => !(isClosure && file.startsWith('evolutions'))),
    workspace.store.studies(id).length,
    studies.map((study) => workspace.store.trials(study.id)),
  ];
  const before = workDone();
  async function resume() {
    const words = ['run', `${name}.yaml`, '--workspace', 'workspace', '--workers', '1', '--json'];
    const { stdout, stderr } = await ektlab(words, here);
    expect(stdout, stderr).not.toBe('');
    expect(workDone()).toEqual(before);
    return { ...JSON.parse(stdout), ran: stderr.match(/^\w+(?= +done)/gm) };
  }

  // The judging of the figures has been corrected since.
  const { ran, verdict, version } = await resume();
  expect([ran, version.number]).toEqual([['validate'], 1]);
  const valuesOf = ({ checks }) =>
    Object.fromEntries(checks.map((each) => [each.name, each.value]));
  const { negativeStates, ...old } = valuesOf(recorded('verdicts')[name]);
  const today = { ...valuesOf(verdict), bandCoverage: undefined };
  // This closure is barely trained, so its errors under expansion depend on the step by a few per cent.
  expect(departures(old, today, isClosure ? 0.05 : 1e-9)).toEqual([]);
  // A closure has no f, so its negative states are no longer counted.
  expect(today.negativeStates).toBe(isClosure ? undefined : negativeStates);

  const store = new Store(workspace.store.path);
  for (const stage of stages) store.updateStage(id, stage.name, { state: 'running', result: null });
  store.close();
  const files = resultFiles(workspace.folder);
  expect((await resume()).ran).toEqual(stages.map((stage) => stage.name));
  expect(resultFiles(workspace.folder)).toEqual(files);
});

test("the closure's shards still train networks, which evolve a state as the stored ones do", async () => {
  const { here, workspace } = released();
  const retrain = 'retrain closure --trial 0 0 --out again --workspace workspace --workers 1';
  await ektlabJson(retrain.split(' '), here);
  const [command, old] = Object.entries(recorded('results')).find(([words]) =>
    /^evolve.*closure/.test(words),
  );
  const { moments } = await ektlabJson(command.replace(/\S+$/, 'again').split(' '), here);
  expect(departures(old.moments, moments, NETWORK_TOLERANCE)).toEqual([]);
  expect(workspace.shards('closure')).toHaveLength(3);
});

test('its events have their observables, and go on from their last time', async () => {
  const { here, workspace } = released();
  const { events } = await new EventCatalogue(workspace.folder).list();
  const batch = recorded('batch');
  const stored = events.map(({ summary }) => summary);
  expect(departures(batch.events, stored, 1e-12)).toEqual([]);

  const onward = 'transport --input workspace/events/batch/event_1.h5 --times 0.4,0.41';
  const options = '--collisions none --azimuths 16 --polar-step 1 --workers 1';
  const [{ observables }] = (await ektlabJson(`${onward} ${options}`.split(' '), here)).events;
  expect(observables.energy[0] / batch.events[1].observables.energy[1]).toBeCloseTo(1, 3);
});

test('its batch, whose results have been corrected since, is neither reused nor lost', async () => {
  const { here, workspace } = released();
  const folder = join(workspace.folder, 'events/batch');
  const before = hashesIn(folder, '.h5');
  const [, words] = /^ektlab (transport[^`]*)/m.exec(
    readFileSync(join(RELEASE, 'README.md'), 'utf8'),
  );
  expect(await ektlab(words.trim().split(/[\s\\]+/), here)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/another version of ektlab \(1 of 2/),
  });
  expect(hashesIn(folder, '.h5')).toEqual(before);
});
