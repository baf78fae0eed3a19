import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { connect } from '@ektlab/tracking/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';
import { hashesIn, set, TINY } from '../testing/runs.js';

const scratch = scratchFolder();
const made = join(scratch.path, 'made');
let first;
let copies = 0;

const run = (workspace, fields = {}, ...more) =>
  ektlab(['run', 'smoke', '--workspace', workspace, ...set({ ...TINY, ...fields }), ...more]);
const trials = (workspace) => ektlabJson(['trials', 'smoke', '--workspace', workspace]);
const reused = ({ stderr }) => [...stderr.matchAll(/^(\w+) +reused/gm)].map((match) => match[1]);

function sql(workspace, text) {
  const database = connect(join(workspace, 'ektlab.sqlite'));
  const rows = database.prepare(text).all();
  database.close();
  return rows;
}

function copy() {
  const workspace = join(scratch.path, `copy ${copies++}`);
  cpSync(made, workspace, { recursive: true });
  return workspace;
}

beforeAll(async () => {
  first = await run(join(scratch.path, 'before the move'));
  renameSync(join(scratch.path, 'before the move'), made);
});
afterAll(scratch.remove);

test('a run ends with a verdict table and says how to see the results', () => {
  expect(first.code, first.stderr).toBe(0);
  expect(first.stdout).toMatch(/drift of a member's energy .* pass/);
  expect(first.stdout).toContain('Verdict: passed');
  expect(first.stderr).toMatch(/dashboard --workspace/);
});

test('a second run reuses every stage, in a workspace that has moved', async () => {
  const second = await run(made);
  expect(reused(second)).toEqual(['generate', 'search', 'ensemble', 'validate']);
  expect(second.stdout).toBe(first.stdout);
});

test('list and trials show the search', async () => {
  const rows = await trials(made);
  expect(rows.map(({ number }) => number)).toEqual([0, 1, 2, 3]);
  const best = Math.min(
    ...rows.filter(({ state }) => state === 'complete').map(({ value }) => value),
  );
  expect(await ektlabJson(['list', '--workspace', made])).toMatchObject([
    {
      name: 'smoke',
      state: 'complete',
      stage: null,
      trials: 4,
      bestLoss: { elastic: best },
      verdict: 'passed',
    },
  ]);
});

test("the run's ensemble evolves a state, with errors", async () => {
  const model = join(made, 'experiments/smoke/ensemble');
  const { moments, errors } = await ektlabJson([
    'evolve',
    '--model',
    model,
    '--f',
    'exp(-p^2/6)/p',
    '--times',
    '0,1',
  ]);
  expect(moments.energy[1] / moments.energy[0]).toBeCloseTo(1, 8);
  expect(errors.p2[1]).toBeGreaterThan(0);
  expect(readFileSync(join(model, 'README.md'), 'utf8')).toContain(
    'ektlab run smoke --set grid.shape=16',
  );
});

test('a threshold that is not met fails the verdict and exits 1', async () => {
  const result = await run(copy(), { 'validation.thresholds.momentError': 1e-9 });
  expect(result.code).toBe(1);
  expect(result.stdout).toMatch(/invP, number and p2 .* FAIL/);
  expect(reused(result)).toEqual(['generate', 'search', 'ensemble']);
});

test('raising the budget continues the search', async () => {
  const workspace = copy();
  await run(workspace, { 'search.trials': 6 }, '--until', 'search');
  const rows = await trials(workspace);
  expect(rows.slice(0, 4)).toEqual(await trials(made));
  expect(new Set(rows.map(({ params }) => JSON.stringify(params))).size).toBe(6);
  expect((await ektlabJson(['list', '--workspace', workspace]))[0]).toMatchObject({
    stage: 'ensemble',
    verdict: null,
  });
});

test.each([
  ['space', { 'search.space.batchSize': 32 }],
  ['data', { 'data.samples': 650 }],
])('changing the %s sets the old trials apart, says so, and loses none', async (what, change) => {
  const workspace = copy();
  const result = await run(workspace, { ...change, 'search.trials': 2 }, '--until', 'search');
  expect(result.stderr).toContain(`The ${what} changed, so the 4 earlier trials`);
  expect(await trials(workspace)).toHaveLength(2);
  await run(workspace, {}, '--until', 'search');
  expect(await trials(workspace)).toEqual(await trials(made));
});

test('a trial that diverges fails alone', async () => {
  const workspace = copy();
  const fields = {
    'search.space.learningRate': { choice: [1e30, 0.003] },
    'search.first': [{ learningRate: 1e30 }, { learningRate: 0.003 }],
  };
  expect((await run(workspace, fields, '--until', 'ensemble')).code).toBe(0);
  const [diverged, sound] = await trials(workspace);
  expect(diverged).toMatchObject({
    state: 'failed',
    value: null,
    error: expect.stringMatching(/diverged/i),
  });
  expect(sound.value).toBeGreaterThan(0);
});

test('a truncated shard or model is named and made again, byte for byte', async () => {
  const workspace = copy();
  const ensemble = 'experiments/smoke/ensemble';
  const shard = join(workspace, 'shards', readdirSync(join(workspace, 'shards'))[0]);
  const model = join(workspace, ensemble, 'member-0-elastic.model');
  for (const path of [shard, model]) truncateSync(path, 100);
  rmSync(join(workspace, 'experiments/smoke/trials'), { recursive: true });

  const result = await run(workspace);
  expect(result.stderr).toContain(`${shard} is damaged`);
  expect(result.stderr).toMatch(/network\.model is missing/);
  expect(reused(result)).toContain('search');
  expect(hashesIn(join(workspace, 'shards'), '.h5')).toEqual(hashesIn(join(made, 'shards'), '.h5'));
  expect(hashesIn(join(workspace, ensemble), '.model')).toEqual(
    hashesIn(join(made, ensemble), '.model'),
  );
  expect(existsSync(join(workspace, ensemble, 'ensemble.json'))).toBe(true);
});

test('a deleted ensemble is listed as still to make, and any run that reaches it makes it', async () => {
  const workspace = copy();
  const ensemble = join(workspace, 'experiments/smoke/ensemble');
  const before = hashesIn(ensemble, '');
  rmSync(ensemble, { recursive: true });
  expect(await ektlabJson(['list', '--workspace', workspace])).toMatchObject([
    { state: 'stopped', stage: 'ensemble', verdict: null },
  ]);

  const { stderr } = await run(workspace, {}, '--until', 'ensemble');
  expect(stderr).toMatch(/smoke.ensemble.+ is missing, and will be made again/);
  expect(hashesIn(ensemble, '.model')).toEqual(
    hashesIn(join(made, 'experiments/smoke/ensemble'), '.model'),
  );
  await run(workspace);
  expect(hashesIn(ensemble, '')).toEqual(before);
});

const MEMBERS = "studyId IN (SELECT id FROM studies WHERE stage = 'ensemble')";

/** A workspace as `kill -9` leaves it while the second member trains, and that member's folder. */
function interruptedCopy() {
  const workspace = copy();
  const [{ id }] = sql(
    workspace,
    `UPDATE trials SET state = 'running' WHERE number = 1 AND ${MEMBERS} RETURNING id`,
  );
  sql(workspace, "UPDATE stages SET state = 'running' WHERE name = 'ensemble' RETURNING name");
  const [{ path }] = sql(workspace, `DELETE FROM artifacts WHERE trialId = ${id} RETURNING path`);
  rmSync(join(workspace, path));
  return { workspace, member: dirname(join(workspace, path)) };
}

test('a truncated checkpoint is named and its member trained again, and half-written files go', async () => {
  const { workspace, member } = interruptedCopy();
  const ensemble = 'experiments/smoke/ensemble';
  const checkpoint = join(member, 'training.checkpoint');
  const leftover = join(workspace, ensemble, 'ensemble.json.4242.partial');
  writeFileSync(checkpoint, 'EKTC\x01');
  writeFileSync(leftover, '{');

  const result = await run(workspace, {}, '--until', 'ensemble');
  expect(result).toMatchObject({
    code: 0,
    stderr: expect.stringContaining(`${checkpoint} is damaged`),
  });
  expect([readdirSync(member), existsSync(leftover)]).toEqual([['network.model'], false]);
  expect(hashesIn(join(workspace, ensemble), '.model')).toEqual(
    hashesIn(join(made, ensemble), '.model'),
  );
});

test('a member that loses its place is not left running, and is trained if it returns', async () => {
  const { workspace } = interruptedCopy();
  const stateOfSecond = () =>
    sql(workspace, `SELECT state FROM trials WHERE number = 1 AND ${MEMBERS}`)[0].state;
  const [{ source }] = sql(
    workspace,
    `SELECT attributes ->> 'searchTrial' AS source FROM trials WHERE number = 1 AND ${MEMBERS}`,
  );
  // Two other trials now rank above its own.
  const demote = (epochs) =>
    sql(
      workspace,
      `UPDATE trials SET attributes = json_set(attributes, '$.epochs', attributes ->> 'epochs' - ${epochs})
    WHERE number = ${source} AND NOT ${MEMBERS} RETURNING id`,
    );
  demote(10);
  expect((await run(workspace, {}, '--until', 'ensemble')).code).toBe(0);
  expect(stateOfSecond()).toBe('failed');
  demote(-10);
  await run(workspace, {}, '--until', 'ensemble');
  expect(stateOfSecond()).toBe('complete');
});

test('--model names a truncated model', async () => {
  const model = join(copy(), 'experiments/smoke/ensemble');
  const path = join(model, 'member-1-elastic.model');
  truncateSync(path, 100);
  expect(await ektlab(['kernel', '--model', model, '--f', 'exp(-p)'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`${path} is truncated`),
  });
});

test.each([
  ['store', /ektlab\.sqlite/, 64, {}],
  [
    'shard',
    /shards.*\.h5/,
    512,
    {
      'data.samples': 2000,
      'data.shardSamples': 2000,
      'data.families': [{ kind: 'perturbed-thermal' }],
      'grid.shape': 32,
    },
  ],
  [
    'model',
    /network\.model/,
    1024,
    {
      'search.trials': 1,
      'search.epochs': 1,
      'ensemble.epochs': 1,
      'search.space.hidden': { value: [640, 640] },
    },
  ],
])(
  'a disk too full for the %s names the file, and with room the same command goes on',
  async (_, file, fileLimit, fields) => {
    const workspace = copy();
    const last = 'data.samples' in fields ? 'generate' : 'ensemble';
    const args = [
      'run',
      'smoke',
      '--workspace',
      workspace,
      '--until',
      last,
      ...set({ ...TINY, 'search.trials': 5, ...fields }),
    ];
    const { code, stderr } = await ektlab(args, { fileLimit });
    const message = stderr.slice(stderr.indexOf('error: '));
    expect([code, message]).toEqual([
      1,
      expect.stringMatching(/^error: .*Check that its disk has .*\n$/),
    ]);
    expect(message).toMatch(file);
    expect(readdirSync(workspace, { recursive: true }).join()).not.toContain('partial');

    expect((await ektlab(args)).code).toBe(0);
    expect(sql(workspace, "SELECT error FROM trials WHERE state IN ('failed', 'running')")).toEqual(
      [],
    );
  },
);

test('the same seed gives the same data and, with one worker, the same trials', async () => {
  const [a, b] = ['a', 'b'].map((name) => join(scratch.path, name));
  await Promise.all(
    [a, b].map((workspace) => run(workspace, {}, '--until', 'search', '--workers', '1')),
  );
  expect(hashesIn(join(a, 'shards'), '.h5')).toEqual(hashesIn(join(made, 'shards'), '.h5'));
  const outcome = async (workspace) =>
    (await trials(workspace)).map(({ params, state, value }) => [params, state, value]);
  expect(await outcome(a)).toEqual(await outcome(b));
});

test('refine spends its labels in rounds, on drawn states and on those of the user', async () => {
  const workspace = copy();
  const refine = {
    labels: 20,
    rounds: 2,
    evolutions: 3,
    heldOut: 1,
    epochs: 2,
    families: [{ kind: 'peaks' }],
    states: [{ f: '2*exp(-p/3)' }],
  };
  const result = await run(workspace, { refine });
  expect(result.code, result.stderr).toBe(0);
  expect(reused(await run(workspace, { refine }))).toHaveLength(5);

  // Whichever round did best, the record is made to say round 1, and the card is written anew.
  const [{ labels }] = sql(
    workspace,
    `UPDATE stages SET result = json_set(result, '$.rounds[1].error', 0) WHERE name = 'refine'
     RETURNING result ->> '$.rounds[2].labels' AS labels`,
  );
  expect(labels).toBe(20);
  await run(workspace, { refine, 'validation.thresholds.kernelError': 0.9 });
  expect(readFileSync(join(workspace, 'experiments/smoke/ensemble/README.md'), 'utf8')).toContain(
    ' 10 refine',
  );

  await run(workspace, { refine: { ...refine, targetError: 1 } });
  const models = 'experiments/smoke/ensemble';
  expect(hashesIn(join(workspace, models), '.model')).toEqual(
    hashesIn(join(made, models), '.model'),
  );
});
