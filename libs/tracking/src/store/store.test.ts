import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { connect } from './driver.js';
import { tryLock } from './lock.js';
import { MIGRATIONS } from './schema.js';
import { StoreReader } from './store-reader.js';
import { Store } from './store.js';

let folder, path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'store '));
  path = join(folder, 'store.sqlite');
});
afterEach(() => rmSync(folder, { recursive: true }));

function withStudy(fingerprint = 'a', store = new Store(path)) {
  const { id: experimentId } = store.beginRun({ name: 'x', config: {}, version: '1' }, ['search']);
  const study = store.openStudy({
    experimentId,
    stage: 'search',
    name: 'elastic',
    fingerprint,
    objectives: ['loss'],
    definition: {},
  });
  const start = (number) =>
    store.startTrial({
      studyId: study.id,
      number,
      params: { x: 1 },
      distributions: {},
      attributes: {},
    });
  return { store, study, start, experimentId };
}

const epoch = (number, loss) => ({
  epoch: number,
  trainLoss: loss,
  validationLoss: loss,
  sparsity: 0,
  learningRate: 0.1,
});

test('a trial that is resumed leaves one value for each epoch', () => {
  const { store, start } = withStudy();
  const first = start(0);
  for (const number of [1, 2, 3]) store.recordEpoch(first, epoch(number, 9));
  const second = start(0);
  store.recordEpoch(second, epoch(2, 5));
  expect(store.epochs(second.id)).toEqual([epoch(1, 9), epoch(2, 5)]);
  store.close();
});

test('a result that arrives late, from a trial already given up, changes nothing', () => {
  const { store, start, study } = withStudy();
  const abandoned = start(0);
  const live = start(0);
  store.recordEpoch(live, epoch(1, 2));
  expect(store.recordEpoch(abandoned, epoch(1, 7))).toBe(false);
  expect(store.finishTrial(abandoned, { state: 'complete', values: [0] })).toBe(false);
  store.finishTrial(live, { state: 'failed', error: 'lost' });
  expect(store.finishTrial(live, { state: 'complete', values: [0] })).toBe(false);
  expect(store.trials(study.id)).toMatchObject([{ state: 'failed', values: null, error: 'lost' }]);
  expect(store.epochs(live.id)).toEqual([epoch(1, 2)]);
  store.close();
});

test('a NaN or infinite loss is kept as an epoch, and is never the best', () => {
  const { store, start, study } = withStudy();
  [NaN, -Infinity, Infinity, 3].forEach((loss, number) => {
    const trial = start(number);
    store.recordEpoch(trial, epoch(1, loss));
    store.finishTrial(trial, { state: 'complete', values: [loss] });
    expect(store.epochs(trial.id)).toEqual([epoch(1, loss)]);
  });
  expect(store.tally(study.id)).toEqual({ finished: 4, bestLoss: 3 });
  store.close();
});

test('other inputs make another study, and the old inputs find theirs again', () => {
  const { store, study, start, experimentId } = withStudy('a');
  start(0);
  const other = withStudy('b', store).study;
  store.retireStudies(experimentId, 'search', [other.id]);
  expect(store.trials(other.id)).toEqual([]);
  expect(store.trials(study.id)[0].state).toBe('failed');
  expect(withStudy('a', store).study).toEqual(study);
  expect(store.studies(experimentId).map(({ current }) => current)).toEqual([true, false]);
  store.close();
});

test('a reader in the middle of a transaction does not block the writer', () => {
  const { store, start, study } = withStudy();
  const reader = connect(path, { readonly: true });
  reader.exec('BEGIN');
  reader.prepare('SELECT * FROM trials').all();
  store.finishTrial(start(0), { state: 'complete', values: [1] });
  expect(store.tally(study.id).finished).toBe(1);
  reader.close();
  store.close();
});

test('a reader follows a store from before it exists, and creates no file', () => {
  const reader = new StoreReader(path);
  expect(reader.experiments()).toEqual([]);
  expect(readdirSync(folder)).toEqual([]);
  withStudy().store.close();
  expect(reader.experiments()).toHaveLength(1);
  expect(readdirSync(folder)).toEqual(['store.sqlite']);
  const { store, start, study } = withStudy();
  for (const number of [0, 1]) {
    start(number);
    expect(reader.trials(study.id)).toHaveLength(number + 1);
  }
  store.close();
  reader.close();
});

test('a store from a newer version is refused untouched', () => {
  withStudy().store.close();
  const database = connect(path);
  database.pragma('user_version = 99');
  database.close();
  const before = readFileSync(path);
  expect(() => new Store(path)).toThrow(/format version 99.*Upgrade ektlab/);
  expect(() => new StoreReader(path).experiments()).toThrow(/format version 99/);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(folder)).toEqual(['store.sqlite']);
});

test.each([1, 2, 3])(
  'a store of version %i is read as it is, and upgraded with its trials by a writer',
  (version) => {
    const database = connect(path);
    for (const step of MIGRATIONS.slice(0, version)) database.exec(step);
    database.exec(`PRAGMA user_version = ${version};
      INSERT INTO experiments (id, name, config, version, createdAt) VALUES (1, 'x', '{}', '1', 0);
      INSERT INTO stages (experimentId, name, position, seconds) VALUES (1, 'search', 0, 7);
      INSERT INTO studies VALUES (1, 'u', 1, 'search', 'elastic', 'a', '["loss"]', '{}', 1, 0);
      INSERT INTO trials VALUES (1, 1, 0, 'running', '{}', '{}', 'null', '{}', NULL, 1, 0, NULL);
      INSERT INTO epochs (trialId, epoch, trainLoss, validationLoss, sparsity, learningRate)
        VALUES (1, 1, 9, 9, 0, 0.1)`);
    database.close();
    const before = readFileSync(path);
    const reader = new StoreReader(path);
    expect(reader.experiment('x')).toMatchObject({ note: '', firstName: null });
    expect(reader.stages(1)).toMatchObject([{ seconds: 7, earlierSeconds: 0 }]);
    expect([reader.epochs(1), reader.log(1), reader.ensembles(1)]).toEqual([[epoch(1, 9)], '', []]);
    expect(readFileSync(path).equals(before)).toBe(true);

    const store = new Store(path);
    const second = { ...epoch(2, 5), comparableTrainLoss: 4 };
    store.recordEpoch({ id: 1, attempt: 1 }, second);
    expect(store.epochs(1)).toEqual([epoch(1, 9), second]);
    const outbox = store.openOutbox(1, { address: 'http://host', name: 'x' });
    expect(outbox.waitingTrials(1, false)).toHaveLength(1);
    store.close();
  },
);

test('a long log keeps its end, and says how much it has lost', () => {
  const { store, start } = withStudy();
  const [long, short] = [start(0).id, start(1).id];
  store.appendLog(short, 'one\n');
  for (const letter of 'abc') store.appendLog(long, letter.repeat(50_000));
  store.appendLog(short, 'two\n');
  expect(store.log(short)).toBe('one\ntwo\n');
  expect(store.log(long)).toMatch(/^\[50000 earlier .*\nb{50000}c{50000}$/);
  store.appendLog(long, 'd'.repeat(300_000));
  expect(store.log(long)).toMatch(/^\[350000 earlier .*\nd{100000}$/);
  store.close();
});

test('a file that is no store is named', () => {
  writeFileSync(path, 'not a database, but long enough to have a header');
  expect(() => new Store(path)).toThrow(path);
  expect(() => new StoreReader(path).experiments()).toThrow(path);
});

test('a lock has one holder at a time', () => {
  const lock = tryLock(path);
  expect(tryLock(path)).toBeUndefined();
  lock.release();
  const next = tryLock(path);
  expect(next).toBeDefined();
  next.release();
});
