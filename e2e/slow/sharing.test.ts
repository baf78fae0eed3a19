import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startFakeMlflow } from '@ektlab/tracking/testing';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ektlab, ektlabJson, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { set, TINY } from '../testing/runs.js';

const scratch = scratchFolder();
const cwd = scratch.path;
let mlflow, run;

beforeAll(async () => {
  mlflow = await startFakeMlflow();
  mlflow.fault = () => 'hang';
  const env = {
    MLFLOW_TRACKING_URI: mlflow.uri.replace('//', '//me:hunter2@'),
    MLFLOW_HTTP_REQUEST_TIMEOUT: '3600',
  };
  run = await ektlab(['run', 'smoke', ...set(TINY)], { cwd, env });
});
afterAll(async () => {
  await mlflow.close();
  scratch.remove();
});

describe('MLflow', () => {
  test('a run ends although its server hangs, with one line on the backlog', () => {
    expect(run.code, run.stderr).toBe(0);
    expect(run.stderr.match(/.*MLflow.*/g)).toEqual([
      expect.stringContaining(`8 runs are still to be sent to MLflow at ${mlflow.uri}`),
    ]);
  });

  test('a password in the address is sent, and neither printed nor stored', () => {
    const encoded = btoa('me:hunter2');
    expect(mlflow.requests[0].authorization).toBe(`Basic ${encoded}`);
    const files = readdirSync(cwd, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    const texts = files.map(({ parentPath, name }) =>
      readFileSync(join(parentPath, name), 'latin1'),
    );
    expect(
      [run.stdout, run.stderr, ...texts].filter(
        (text) => text.includes('hunter2') || text.includes(encoded),
      ),
    ).toHaveLength(0);
  });

  test('sync exits 1 while the server refuses it, and then sends the backlog to the same address', async () => {
    mlflow.fault = () => ({ status: 401 });
    expect(await ektlab(['sync'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/MLFLOW_TRACKING_TOKEN.*8 runs left/),
    });
    mlflow.fault = () => undefined;
    expect(await ektlabJson(['sync'], { cwd })).toEqual([
      { experiment: 'smoke', server: mlflow.uri, sent: 8, waiting: 0 },
    ]);
  });

  test('a sync to a second server that is killed in mid-request is finished by the next, without duplicates', async () => {
    const second = await startFakeMlflow();
    onTestFinished(second.close);
    const options = { cwd, env: { MLFLOW_TRACKING_URI: second.uri } };
    const killed = startEktlab(['sync', 'smoke'], options);
    second.fault = async (endpoint) => {
      if (endpoint !== 'runs/create' || second.runs.length !== 2) return;
      killed.child.kill('SIGKILL');
      await killed.done;
    };
    expect((await killed.done).code).toBeNull();
    expect((await ektlab(['sync', 'smoke'], options)).stdout).toContain('sent 6 runs');
    const contents = ({ runs }) =>
      runs.map(({ name, status, params, metrics, files }) => ({
        name,
        status,
        params,
        metrics,
        files,
      }));
    expect(contents(second)).toEqual(contents(mlflow));
  });

  test('sync refuses an address that is no server, without its password', async () => {
    const { code, stderr } = await ektlab(['sync'], {
      cwd,
      env: { MLFLOW_TRACKING_URI: 'postgresql://me:hunter2@localhost/runs' },
    });
    expect(code).toBe(2);
    expect(stderr).toContain('MLFLOW_TRACKING_URI is "postgresql://localhost/runs"');
  });
});

describe('export', () => {
  const exported = (name, format, out, ...more) =>
    ektlab(['export', name, '--format', format, '--out', out, ...more], { cwd });

  test('csv has the trials of the search, in a folder that it makes', async () => {
    expect(await exported('smoke', 'csv', 'new folder/trials.csv')).toMatchObject({
      code: 0,
      stdout: 'new folder/trials.csv\n',
    });
    const rows = parse(readFileSync(join(cwd, 'new folder/trials.csv')), {
      columns: true,
      cast: true,
    });
    const trials = await ektlabJson(['trials', 'smoke'], { cwd });
    expect(rows).toMatchObject(
      trials.map(({ number, state, value, params }) => ({
        number,
        state,
        value,
        params_learningRate: params.learningRate,
      })),
    );
  });

  test('html is one file', async () => {
    expect((await exported('smoke', 'html', 'report.html')).code).toBe(0);
    expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toMatch(/<title>.*smoke/);
  });

  test("onnx takes an experiment or an ensemble's folder", async () => {
    expect((await exported('smoke', 'onnx', 'a')).code).toBe(0);
    expect((await exported('ektlab-runs/experiments/smoke/ensemble', 'onnx', 'b')).code).toBe(0);
    const [a, b] = ['a', 'b'].map((folder) => readFileSync(join(cwd, folder, 'ensemble.onnx')));
    expect(a.equals(b)).toBe(true);
  });

  test('a file is replaced only with --overwrite', async () => {
    writeFileSync(join(cwd, 'mine.csv'), 'mine');
    expect((await exported('smoke', 'csv', 'mine.csv', '--overwrite')).code).toBe(0);
    expect(readFileSync(join(cwd, 'mine.csv'), 'utf8')).toMatch(/^study,number,/);
  });

  test("onnx with --overwrite drops an earlier export's members, and no other file", async () => {
    cpSync(join(cwd, 'a/member-0.onnx'), join(cwd, 'a/member-20.onnx'));
    writeFileSync(join(cwd, 'a/member-21.onnx'), 'mine');
    expect((await exported('smoke', 'onnx', 'a', '--overwrite')).code).toBe(0);
    const left = [20, 21].map((number) => existsSync(join(cwd, `a/member-${number}.onnx`)));
    expect(left).toEqual([false, true]);
  });

  test.each([
    ['smoke', 'html', 'notes/README.md', /exists already.*--overwrite/],
    ['smoke', 'optuna', 'notes/README.md', /exists already.*--overwrite/],
    ['smok', 'optuna', 'x.log', /no experiment "smok". Choose from: smoke/],
    ['smoke', 'csv', 'notes', /--out "notes" is a folder/],
    ['smoke', 'csv', 'ektlab-runs/ektlab.sqlite', /is the workspace's store/],
    ['smoke', 'onnx', 'notes', /has a README.md/],
  ])('%s as %s to %s is refused, and nothing is written', async (name, format, out, message) => {
    mkdirSync(join(cwd, 'notes'), { recursive: true });
    writeFileSync(join(cwd, 'notes/README.md'), 'mine');
    expect(await exported(name, format, out)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
    expect(readFileSync(join(cwd, 'notes/README.md'), 'utf8')).toBe('mine');
    expect(existsSync(join(cwd, 'x.log'))).toBe(false);
  });
});
