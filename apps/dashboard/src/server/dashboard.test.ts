import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { request, type IncomingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { decodeJson } from '../protocol/json.js';
import { addTrials, HOSTILE_NAME, writeOddExperiment, writeStudy } from '../testing/workspaces.js';
import { startDashboard, type DashboardOptions } from './dashboard.js';

const scratch = mkdtempSync(join(tmpdir(), 'ektlab dashboard '));
const workspace = join(scratch, 'runs');
writeOddExperiment(workspace);
writeStudy(workspace, 'many', (store, study) => addTrials(store, study, 80, 3));
afterAll(() => rmSync(scratch, { recursive: true }));

async function start(options: Partial<DashboardOptions> = {}) {
  const dashboard = await startDashboard({ workspace, port: 0, ...options });
  onTestFinished(() => dashboard.close());
  const url = new URL(dashboard.url);
  // Node's fetch would tidy the path, and does not let the Host header be set.
  const askAsStranger = (path: string, headers = {}, method = 'GET') =>
    new Promise<{ status?: number; headers: IncomingHttpHeaders; text: string }>(
      (resolve, reject) => {
        const asking = request(
          { host: '127.0.0.1', port: url.port, path, headers, method },
          async (response) => {
            const text = Buffer.concat(await response.toArray()).toString();
            resolve({ status: response.statusCode, headers: response.headers, text });
          },
        );
        asking.on('error', reject).end();
      },
    );
  const authorization = `Bearer ${url.searchParams.get('token')}`;
  const ask = (path: string, headers = {}, method = 'GET') =>
    askAsStranger(path, { authorization, ...headers }, method);
  const status = async (...args: Parameters<typeof ask>) => (await ask(...args)).status;
  return {
    url,
    askAsStranger,
    status,
    json: async (path: string) => decodeJson((await ask(path)).text),
  };
}

describe('the guards', () => {
  it('listen on loopback by default, each time with a new token', async () => {
    const [first, second] = [await start(), await start()];
    expect(first.url.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/);
    expect(second.url.search).not.toBe(first.url.search);
  });

  it('refuse a foreign Host, and accept the port of a tunnel', async () => {
    const { status } = await start();
    for (const host of [
      'other.example',
      'localhost.other.example',
      '127.0.0.1.other.example',
      'other.example@localhost',
      '192.0.2.1',
    ]) {
      expect([host, await status('/api/overview', { host })]).toEqual([host, 403]);
    }
    for (const host of ['localhost:9000', 'LOCALHOST', '[::1]:80', '127.0.0.1']) {
      expect([host, await status('/api/overview', { host })]).toEqual([host, 200]);
    }
  });

  it('refuse a foreign Origin, another port of this machine included', async () => {
    const { url, status } = await start();
    for (const origin of ['https://other.example', 'null', 'http://127.0.0.1:1']) {
      expect(await status('/api/overview', { origin })).toBe(403);
      expect(await status('/api/simulations', { origin }, 'POST')).toBe(403);
    }
    expect(await status('/api/overview', { origin: url.origin })).toBe(200);
  });

  it('serve no file but the three assets', async () => {
    const { status } = await start();
    for (const path of [
      '/../../package.json',
      '/%2e%2e/%2e%2e/package.json',
      '/..%5c..%5cpackage.json',
      '/ektlab.sqlite',
      '/licenses.md',
    ]) {
      expect([path, await status(path)]).toEqual([path, 404]);
    }
  });

  it.each(['127.0.0.1', '0.0.0.0'])(
    'ask for a token on %s, and trade it for a cookie',
    async (host) => {
      const { url, askAsStranger: ask } = await start({ host });
      const status = async (...args: Parameters<typeof ask>) => (await ask(...args)).status;
      const token = url.searchParams.get('token');
      expect(token).toMatch(/^[\w-]{32}$/);
      for (const path of [
        '/',
        '/dashboard.js',
        '/api/overview',
        '/api/overview?token=',
        '/?token=wrong',
        '/?token=a&token=b',
      ]) {
        expect([path, await status(path)]).toEqual([path, 401]);
      }
      expect(await status('/api/simulations', {}, 'POST')).toBe(401);
      expect(await status('/api/overview', { authorization: 'Bearer wrong' })).toBe(401);
      expect(await status('/api/overview', { authorization: `Bearer ${token}` })).toBe(200);
      expect(await status(`/api/overview?token=${token}`)).toBe(200);

      const { headers } = await ask(`/${url.search}`);
      const [cookie, ...attributes] = String(headers['set-cookie']).split('; ');
      expect(attributes).toContain('HttpOnly');
      const page = new URL(String(headers.location), url).pathname;
      expect(await status(`${page}api/overview`)).toBe(401);
      expect(await status(`${page}api/overview`, { cookie })).toBe(200);
      expect(await status('/api/overview', { cookie: `other=1; ${cookie}` })).toBe(200);
      expect(await status('/api/overview', { cookie, host: 'other.example' })).toBe(403);
    },
  );

  it('answer to an allowed name, and only with the token', async () => {
    const token = 'a-token-of-my-own';
    const { status } = await start({ allowedHosts: ['lab.example'], token });
    expect(await status('/', { host: 'lab.example', authorization: '' })).toBe(401);
    expect(await status('/', { host: 'lab.example', authorization: `Bearer ${token}` })).toBe(200);
  });
});

describe('starting', () => {
  it('names a busy port and the remedy', async () => {
    const { url } = await start();
    await expect(start({ port: Number(url.port) })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(new RegExp(`Port ${url.port} .* in use.*--port`)),
    });
  });

  it('moves on to the next free port unless one is asked for', async () => {
    const [first, second] = [await start({ port: undefined }), await start({ port: undefined })];
    expect(Number(second.url.port)).toBeGreaterThan(Number(first.url.port));
  });

  it('refuses a weak token, an empty host and a workspace that is a file', async () => {
    await expect(start({ token: 'short' })).rejects.toThrow(/16 to 200/);
    await expect(start({ host: '' })).rejects.toThrow(/not an address of this machine/);
    await expect(start({ workspace: join(workspace, 'ektlab.sqlite') })).rejects.toThrow(
      /is a file/,
    );
  });
});

describe('the API', () => {
  it('leaves the workspace as it was, and does not create a missing one', async () => {
    const contents = () =>
      readdirSync(scratch, { recursive: true, encoding: 'utf8' }).map((name) => {
        const stats = statSync(join(scratch, name));
        return [
          name,
          stats.mtimeMs,
          stats.isFile() &&
            createHash('sha256')
              .update(readFileSync(join(scratch, name)))
              .digest('hex'),
        ];
      });
    const before = contents();
    const { status } = await start();
    for (const path of [
      'overview',
      'studies/2/trials',
      'studies/2/importance',
      'studies/2/curves',
      'trials/1',
      'experiments/1/samples/0',
    ]) {
      expect(await status(`/api/${path}`)).toBe(200);
    }
    const missing = await start({ workspace: join(scratch, 'missing') });
    expect((await missing.json('/api/overview')).experiments).toEqual([]);
    expect(contents()).toEqual(before);
  });

  it('tells NaN, infinity and zero apart, and notices a missing model file', async () => {
    const { json } = await start();
    expect((await json('/api/overview')).experiments[0].name).toBe(HOSTILE_NAME);
    const [plain, diverged, zero, empty] = await Promise.all(
      [1, 2, 3, 4].map((id) => json(`/api/trials/${id}`)),
    );
    expect(plain.files).toEqual([{ path: 'models/gone.model', missing: true }]);
    expect(diverged.curve.validationLoss).toEqual([0.8, Infinity, NaN]);
    expect(zero.curve.validationLoss).toEqual([0.7, 0.1, 0]);
    expect(empty.curve.epoch).toEqual([]);
  });

  it('marks the trials that no other beats in both loss and size', async () => {
    const { trials } = await (await start()).json('/api/studies/2/trials');
    const complete = trials.filter(({ state }) => state === 'complete');
    const unbeaten = complete.filter(
      (a) => !complete.some((b) => b.loss < a.loss && b.weights <= a.weights),
    );
    expect(unbeaten.length).toBeGreaterThan(1);
    expect(trials.filter(({ onFront }) => onFront)).toEqual(unbeaten);
  });

  it('lists a search before the ensemble, even if it was run again later', async () => {
    const folder = join(scratch, 'searched again');
    writeStudy(folder, 'again', (store, study) => {
      store.openStudy({ ...study, stage: 'ensemble' });
      store.openStudy({ ...study, fingerprint: 'changed' });
    });
    const { experiments } = await (await start({ workspace: folder })).json('/api/overview');
    expect(experiments[0].studies.map(({ stage }) => stage)).toEqual(['search', 'ensemble']);
  });

  it('keeps the spike of a long curve in each chart, and gives a short range in full', async () => {
    const folder = join(scratch, 'long');
    const [epochs, spike] = [100_000, 54_321];
    writeStudy(folder, 'long', (store, { id }) => {
      const trial = store.startTrial({
        studyId: id,
        number: 0,
        params: {},
        distributions: {},
        attributes: {},
      });
      for (
        let epoch = 1;
        epoch <= epochs;
        epoch += epoch < spike - 50 || epoch > spike + 50 ? 10 : 1
      ) {
        const validationLoss = epoch === spike ? 7 : 1 / epoch;
        store.recordEpoch(trial, {
          epoch,
          trainLoss: 1,
          validationLoss,
          sparsity: 0,
          learningRate: 1,
        });
      }
      store.finishTrial(trial, { state: 'complete', values: [1 / epochs], attributes: { epochs } });
    });
    const { json } = await start({ workspace: folder });
    for (const curve of [
      (await json('/api/studies/1/curves'))[0],
      (await json('/api/trials/1')).curve,
    ]) {
      expect(curve.epoch.length).toBeLessThan(curve.count / 3);
      expect(curve.validationLoss[curve.epoch.indexOf(spike)]).toBe(7);
    }
    const { curve } = await json(`/api/trials/1?from=${spike - 1}&to=${spike + 1}`);
    expect(curve.epoch).toEqual([spike - 1, spike, spike + 1]);
  });

  it('finds the parameter that decides the loss', async () => {
    const [first] = await (await start()).json('/api/studies/2/importance');
    expect(first.parameter).toBe('learningRate');
    expect(first.share).toBeGreaterThan(0.7);
  });

  it('refuses addresses that name nothing', async () => {
    const { status } = await start();
    expect(await status('/api/trials/9999')).toBe(404);
    expect(await status('/api/experiments/1/validation')).toBe(404);
    expect(await status('/api/trials/first')).toBe(400);
    expect(await status('/api/trials/1?from=-1')).toBe(400);
  });

  it('names a damaged store, and keeps serving the page', async () => {
    const damaged = mkdtempSync(join(scratch, 'damaged'));
    writeFileSync(join(damaged, 'ektlab.sqlite'), 'This is not a database. '.repeat(50));
    const { json, status } = await start({ workspace: damaged });
    expect((await json('/api/overview')).message).toMatch(/ektlab\.sqlite.*Restore it/);
    expect(await status('/')).toBe(200);
  });
});
