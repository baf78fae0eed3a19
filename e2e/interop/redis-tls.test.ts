import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { createQueueExecutor, runQueueWorker } from '@ektlab/jobs';
import { HANDLERS } from '@ektlab/jobs/testing';
import { startRedis } from '@ektlab/tools';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { certify, openssl } from '../testing/certificates.js';
import { scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
const file = (name) => join(scratch.path, name);
const TRUSTED = { CACERT: 'ca.crt', CERT: 'client.crt', KEY: 'client.key' };
let redis, url;

function useFiles(files) {
  for (const [variable, name] of Object.entries(files)) {
    vi.stubEnv(`EKTLAB_REDIS_${variable}`, name && file(name));
  }
}

const open = (address = url) => createQueueExecutor({ url: address, version: '1', log() {} });

beforeAll(async () => {
  certify(scratch.path, 'ca');
  certify(scratch.path, 'outsider');
  certify(scratch.path, 'client', '-CA ca.crt -CAkey ca.key');
  certify(scratch.path, 'server', '-CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:localhost');
  openssl(scratch.path, 'pkey -in client.key -aes256 -passout pass:secret -out locked.key');
  const both = ['client.crt', 'client.key'].map((name) => readFileSync(file(name)));
  writeFileSync(file('both.pem'), Buffer.concat(both));
  redis = await startRedis('sesame', {
    'tls-cert-file': file('server.crt'),
    'tls-key-file': file('server.key'),
    'tls-ca-cert-file': file('ca.crt'),
  });
  url = redis.url.replace('127.0.0.1', 'localhost');
});
afterEach(() => vi.unstubAllEnvs());
afterAll(async () => {
  await redis?.close();
  scratch.remove();
});

test('a job goes through a Redis that has a private authority and wants a certificate', async () => {
  useFiles(TRUSTED);
  const executor = await open();
  const leaving = new AbortController();
  const settings = { url, version: '1', workers: 1, log() {} };
  const worker = runQueueWorker({ ...settings, worker: HANDLERS, signal: leaving.signal });
  const job = { kind: 'echo', input: 'λ' };
  const { value } = await executor.run(job, { outputFolder: file('out') });
  leaving.abort();
  await Promise.all([worker, executor.close()]);
  expect(value).toBe('λ');
});

test.each([{ CERT: 'both.pem', KEY: '' }, { KEY: 'locked.key' }])(
  '%j serves too',
  async (files) => {
    useFiles({ ...TRUSTED, ...files });
    vi.stubEnv('EKTLAB_REDIS_KEY_PASSWORD', 'secret');
    await expect(open().then((executor) => executor.close())).resolves.toBeUndefined();
  },
);

test.each([
  [{ CACERT: '' }, /not trusted.*EKTLAB_REDIS_CACERT/],
  [{ CACERT: 'outsider.crt' }, /not trusted/],
  [{ CACERT: 'ca.key' }, /EKTLAB_REDIS_CACERT is ".*ca.key".*no certificate/],
  [{ CERT: 'missing' }, /EKTLAB_REDIS_CERT is ".*missing"/],
  [{ CERT: '', KEY: '' }, /wants a client certificate.*EKTLAB_REDIS_CERT/],
  [{ CERT: 'outsider.crt', KEY: 'outsider.key' }, /certificate.* EKTLAB_REDIS_CERT/],
  [{ KEY: 'outsider.key' }, /no key that fits/],
  [{ KEY: 'locked.key' }, /EKTLAB_REDIS_KEY_PASSWORD/],
])('with %j, the message names the cause', async (files, message) => {
  useFiles({ ...TRUSTED, ...files });
  await expect(open()).rejects.toThrow(message);
});

test('a host that the certificate is not for, and the wrong scheme, are named', async () => {
  useFiles(TRUSTED);
  await expect(open(redis.url)).rejects.toThrow(/for another host/);
  await expect(open(url.replace('rediss', 'redis'))).rejects.toThrow(/use rediss:/);
  const plain = await startRedis();
  onTestFinished(() => plain.close());
  await expect(open(plain.url.replace('redis', 'rediss'))).rejects.toThrow(/use redis:/);
});

test.each([
  ['yes', undefined],
  ['optional', expect.stringMatching(/takes commands without a password/)],
])(
  'beyond loopback, a certificate is a password if Redis demands it: %s',
  async (demand, fault) => {
    // ektlab takes 127.1 for a host's name, and the resolver for 127.0.0.1.
    certify(scratch.path, 'named', '-CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:127.1');
    const server = await startRedis('', {
      'tls-cert-file': file('named.crt'),
      'tls-key-file': file('named.key'),
      'tls-ca-cert-file': file('ca.crt'),
      'tls-auth-clients': demand,
    });
    onTestFinished(server.close);
    useFiles(TRUSTED);
    const outcome = await open(server.url.replace('127.0.0.1', '127.1')).then(
      (executor) => executor.close(),
      (error) => error.message,
    );
    expect(outcome).toEqual(fault);
  },
);

// Redis itself ignores the name, which is for the proxies of hosted services.
test("the handshake carries the server's name", async () => {
  const names = [];
  const proxy = createServer({
    SNICallback: (name, answer) => answer(new Error(String(names.push(name)))),
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  await expect(open(`rediss://localhost:${proxy.address().port}`)).rejects.toThrow();
  expect(names).toEqual(['localhost']);
});
