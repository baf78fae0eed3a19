import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { startFakeMlflow } from '../testing/fake-mlflow.js';
import { openSampleSearch } from '../testing/sample-search.js';
import { MlflowFeed } from './feed.js';
import { findMlflowServer } from './server.js';
import { syncToMlflow } from './sync.js';

let folder, search, mlflow, notices;
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'sync '));
  search = openSampleSearch(folder);
  mlflow = await startFakeMlflow();
  notices = [];
});
afterEach(async () => {
  search.store.close();
  await mlflow.close();
  rmSync(folder, { recursive: true });
});

const options = (uri = mlflow.uri, environment = {}) => ({
  store: search.store,
  experiment: search.experiment,
  server: findMlflowServer(uri, environment),
  name: `it's a&b #1`,
  onNotice: (message) => notices.push(message),
});
const sync = (change = {}) => syncToMlflow({ ...options(), alive: false, ...change });
const named = (name) => mlflow.active().find((run) => run.name === name);
const curve = (run) =>
  run.metrics
    .filter(({ key }) => key === 'validation_loss')
    .map(({ step, value }) => [step, value]);

/** What a user sees on a server, apart from the ids that it chose. */
function contents(server) {
  const runs = server.active().map((run) => {
    const parent = server.active().find(({ id }) => id === run.tags['mlflow.parentRunId']);
    return { ...run, id: '', tags: { ...run.tags, 'mlflow.parentRunId': parent?.name } };
  });
  return runs.sort((a, b) => a.name.localeCompare(b.name));
}

describe('sync', () => {
  test('a study is a parent run, with a child for each trial', async () => {
    search.fill();
    expect(await sync()).toEqual({ sent: 5, waiting: 0 });
    const [parent, ...children] = mlflow.runs;
    expect(parent).toMatchObject({
      experiment: `it's a&b #1`,
      name: 'search elastic',
      params: { epochs: '3' },
      tags: { 'ektlab.best_trial': '0', 'ektlab.version': '1.2.3' },
      files: { 'ensemble/a b&c?.json': '{}', 'experiment.json': '{\n  "seed": 7\n}\n' },
    });
    expect(
      children.map(({ status, tags }) => [
        status,
        tags['ektlab.state'],
        tags['mlflow.parentRunId'],
      ]),
    ).toEqual([
      ['FINISHED', 'complete', parent.id],
      ['FINISHED', 'pruned', parent.id],
      ['FAILED', 'failed', parent.id],
      ['KILLED', 'running', parent.id],
    ]);
    expect(children[0]).toMatchObject({
      params: { rate: '0.01', 'hidden.1': '24', batchSize: '32' },
      files: { 'network.model': 'weights' },
    });
    expect(children[0].metrics).toContainEqual(expect.objectContaining({ key: 'loss', value: 1 }));
    expect(curve(children[2])).toEqual([
      [1, 'Infinity'],
      [2, '-Infinity'],
      [3, 'NaN'],
    ]);
    expect(await sync()).toEqual({ sent: 0, waiting: 0 });
  });

  test.each(['lose', 'late', { status: 503 }])(
    'whichever request meets the fault %j, all arrives once',
    async (fault) => {
      search.fill();
      await sync();
      await Promise.all(
        mlflow.requests.map(async (_, faulty) => {
          const server = await startFakeMlflow();
          server.fault = (endpoint, index) => {
            // The delayed request overtakes the one that is sent in its place.
            if (endpoint === 'runs/create' && server.requests[faulty]?.endpoint === endpoint)
              server.runLate();
            return index === faulty ? fault : undefined;
          };
          const result = await sync(options(server.uri));
          await server.close();
          expect(result.waiting).toBe(0);
          expect(contents(server)).toEqual(contents(mlflow));
        }),
      );
    },
  );

  test('a resumed trial keeps its run if its epochs agree with those sent', async () => {
    search.report(search.start(0), [3, 2, NaN]);
    await sync();
    const again = search.report(search.start(0), [2], 2);
    await sync({ alive: true });
    expect(named('elastic search 0').status).toBe('RUNNING');
    search.store.finishTrial(search.report(again, [NaN, 1], 3), { state: 'complete', values: [1] });
    await sync();
    expect(mlflow.runs).toHaveLength(2);
    expect(curve(mlflow.runs[1])).toEqual([
      [1, 3],
      [2, 2],
      [3, 'NaN'],
      [4, 1],
    ]);
  });

  test('a resumed trial whose epochs differ has one run, with the new values', async () => {
    search.report(search.start(0), [3, 2, 7]);
    await sync();
    search.store.finishTrial(search.report(search.start(0), [1], 2), {
      state: 'complete',
      values: [1],
    });
    mlflow.fault = (endpoint) => (endpoint === 'runs/delete' ? 'lose' : undefined);
    await sync();
    expect(mlflow.active()).toHaveLength(2);
    expect(curve(named('elastic search 0'))).toEqual([
      [1, 3],
      [2, 1],
    ]);
  });

  test('the same server under another address gets nothing twice', async () => {
    search.fill();
    await sync();
    const before = structuredClone(contents(mlflow));
    expect(await sync(options(mlflow.uri.replace('127.0.0.1', 'localhost')))).toMatchObject({
      waiting: 0,
    });
    expect(contents(mlflow)).toEqual(before);
  });

  test('runs that the server has lost are sent again, and those that the user deleted are not', async () => {
    search.fill();
    await sync();
    const before = contents(mlflow);
    mlflow.runs = [];
    await sync();
    expect(contents(mlflow)).toEqual(before);
    named('elastic search 3').deleted = true;
    search.store.finishTrial(search.start(3), { state: 'complete', values: [2] });
    expect(await sync()).toMatchObject({ waiting: 0 });
    expect(mlflow.active()).toHaveLength(4);
  });

  test('a damaged file is named and holds up nothing else, and goes once it is mended', async () => {
    search.fill();
    const path = search.attach('validation.json', 'whole');
    writeFileSync(path, 'who');
    expect(await sync()).toEqual({
      sent: 4,
      waiting: 1,
      fault: expect.stringContaining('validation.json'),
    });
    writeFileSync(path, 'whole');
    expect(await sync()).toEqual({ sent: 1, waiting: 0 });
    expect(named('search elastic').files['validation.json']).toBe('whole');
    expect(
      mlflow.requests.filter(({ endpoint }) => endpoint.startsWith('artifacts/')),
    ).toHaveLength(4);
  });

  test('a file that the study no longer has is removed', async () => {
    search.attach('member-9.model', 'old');
    await sync();
    search.store.replaceStudyArtifacts(search.study.id, []);
    await sync();
    expect(Object.keys(named('search elastic').files)).toEqual(['experiment.json']);
  });

  test('a server that takes no artifacts gets the rest, with one notice', async () => {
    search.fill();
    mlflow.artifactRoot = 's3://bucket';
    expect(await sync()).toEqual({ sent: 5, waiting: 0 });
    expect(notices).toEqual([expect.stringContaining('--serve-artifacts')]);
  });

  test('a secret that the server echoes is struck from its message', async () => {
    mlflow.fault = () => ({
      status: 400,
      body: { error_code: 'BAD_REQUEST', message: 'Who is s3cret?' },
    });
    const result = await sync(options(mlflow.uri, { MLFLOW_TRACKING_TOKEN: 's3cret' }));
    expect(mlflow.requests[0].authorization).toBe('Bearer s3cret');
    expect(result).toEqual({ sent: 0, waiting: 1, fault: 'HTTP 400: Who is …?' });
  });

  test.each([
    [{ status: 413 }, /^the artifact big.model \(3.0 MB\).*413.*also waiting: bigger.model$/],
    ['late', /^the artifact big.model \(3.0 MB\).*ECONNRESET.*bigger.model$/],
  ])('files that meet %j are named, and hold back nothing else', async (fault, message) => {
    search.attach('big.model', 'x'.repeat(3e6));
    search.attach('bigger.model', 'x'.repeat(4e6));
    search.fill();
    mlflow.fault = (endpoint) => (endpoint.includes('/big') ? fault : undefined);
    expect(await sync()).toEqual({ sent: 4, waiting: 1, fault: expect.stringMatching(message) });
    expect(Object.keys(named('search elastic').files)).toHaveLength(2);
    mlflow.fault = () => undefined;
    expect(await sync()).toEqual({ sent: 1, waiting: 0 });
    expect(Object.keys(named('search elastic').files)).toHaveLength(4);
  });

  test.each([
    [429, () => '1'],
    [503, () => '1'],
    [503, () => new Date(Date.now() + 2000).toUTCString()],
  ])('after a %i, nothing is sent before its Retry-After', async (status, retryAfter) => {
    const times = [];
    mlflow.fault = (_, index) => {
      times.push(performance.now());
      return index === 3 ? { status, headers: { 'Retry-After': retryAfter() } } : undefined;
    };
    expect(await sync()).toEqual({ sent: 1, waiting: 0 });
    expect(times[4] - times[3]).toBeGreaterThan(950);
  });

  test('a server that asks for an hour is left alone, and the wait is named', async () => {
    mlflow.fault = () => ({ status: 429, headers: { 'Retry-After': '3600' } });
    expect((await sync()).fault).toMatch(/^HTTP 429; .* 3[56]\d\d s$/);
    expect(mlflow.requests).toHaveLength(1);
  });

  test('a request that meets a rate limit goes again, whole, and no other is repeated', async () => {
    search.attach('big.model', 'x'.repeat(1e6));
    const limited = { status: 429, headers: { 'Retry-After': '0' } };
    mlflow.fault = (_, index) => (index % 2 === 0 ? limited : undefined);
    expect(await sync()).toEqual({ sent: 1, waiting: 0 });
    const endpoints = mlflow.requests.map(({ endpoint }) => endpoint);
    expect(endpoints.filter((endpoint) => endpoint === 'runs/create')).toHaveLength(2);
    expect(mlflow.runs.map(({ files }) => files['big.model'].length)).toEqual([1e6]);
  });

  test('a redirect is not followed', async () => {
    const other = await startFakeMlflow();
    mlflow.fault = () => ({ status: 307, headers: { Location: other.uri } });
    const { fault } = await sync(options(mlflow.uri, { MLFLOW_TRACKING_TOKEN: 's3cret' }));
    await other.close();
    expect(fault).toContain('HTTP 307');
    expect(other.requests).toEqual([]);
  });

  test('a server from before workspaces gets nothing that was meant for one', async () => {
    const { fault } = await sync(options(mlflow.uri, { MLFLOW_WORKSPACE: 'team' }));
    expect(fault).toContain('--enable-workspaces');
    expect(mlflow.runs).toEqual([]);
  });

  test('HTTPS to a server that speaks HTTP is named as the cause', async () => {
    const { fault } = await sync(options(mlflow.uri.replace('http', 'https')));
    expect(fault).toContain('check that the server speaks HTTPS');
  });

  test('a server that hangs is given up after the timeout', async () => {
    mlflow.fault = () => 'hang';
    const result = await sync(options(mlflow.uri, { MLFLOW_HTTP_REQUEST_TIMEOUT: '0.2' }));
    expect(result).toEqual({ sent: 0, waiting: 1, fault: 'no answer: silent for 0.2 s' });
  });
});

describe('the feed', () => {
  test('sends epochs while a trial runs, and keeps sync from sending beside it', async () => {
    const trial = search.report(search.start(0), [3]);
    const feed = new MlflowFeed(options());
    await vi.waitFor(() => expect(curve(named('elastic search 0'))).toEqual([[1, 3]]), 20_000);
    expect(named('elastic search 0').status).toBe('RUNNING');
    expect(await sync()).toMatchObject({ sent: 0 });
    expect(notices).toEqual([expect.stringContaining('Another process is sending')]);
    search.store.finishTrial(search.report(trial, [2], 2), { state: 'complete', values: [2] });
    search.store.updateStage(search.experiment.id, 'search', { state: 'complete' });
    await feed.finish();
    expect(curve(named('elastic search 0'))).toEqual([
      [1, 3],
      [2, 2],
    ]);
    expect(mlflow.runs.map(({ status }) => status)).toEqual(['FINISHED', 'FINISHED']);
    expect(await sync()).toEqual({ sent: 0, waiting: 0 });
  });

  test("reads of a running trial's curve only what the server lacks", async () => {
    const trial = search.report(search.start(0), [3, 2]);
    const feed = new MlflowFeed(options());
    await vi.waitFor(() => expect(curve(named('elastic search 0'))).toHaveLength(2), 20_000);
    const epochs = vi.spyOn(search.store, 'epochs');
    search.report(trial, [1], 3);
    await vi.waitFor(() => expect(curve(named('elastic search 0'))).toHaveLength(3), 20_000);
    expect(epochs.mock.results.flatMap(({ value }) => value)).toMatchObject([{ epoch: 3 }]);
    await feed.finish();
  });

  test('waits at the end for a slow server that makes progress', async () => {
    search.fill();
    mlflow.fault = (_, index) => sleep(index === 5 ? 1500 : 10);
    await new MlflowFeed(options()).finish();
    expect(await sync()).toEqual({ sent: 0, waiting: 0 });
  });

  test.each([
    ['hang', 'no answer'],
    ['lose', 'no answer: ECONNRESET'],
    [{ status: 500 }, 'HTTP 500'],
    [{ status: 401 }, 'MLFLOW_TRACKING_TOKEN'],
    [{ status: 403 }, 'a gateway'],
    [{ status: 503, headers: { 'Retry-After': '100' } }, 'left alone'],
  ])(
    'ends despite the fault %j, with one line on the backlog, which sync sends',
    async (fault, reason) => {
      search.fill();
      mlflow.fault = () => fault;
      await new MlflowFeed(options(mlflow.uri, { MLFLOW_HTTP_REQUEST_TIMEOUT: '3600' })).finish();
      expect(notices.filter((line) => !/^Sending|is busy/.test(line))).toEqual([
        expect.stringMatching(`^5 runs are still .*${reason}.*ektlab sync`),
      ]);
      mlflow.fault = () => undefined;
      expect(await sync()).toEqual({ sent: 5, waiting: 0 });
    },
  );

  test('an interruption ends the wait, though the server is still taking runs', async () => {
    search.fill();
    const interruption = new AbortController();
    mlflow.fault = (endpoint) => {
      if (endpoint === 'runs/update') interruption.abort();
      return sleep(interruption.signal.aborted ? 200 : 0);
    };
    await new MlflowFeed(options()).finish(interruption.signal);
    expect(notices.at(-1)).toMatch(/^5 runs are still/);
  });
});
