// MLflow behind a gateway that speaks TLS and asks for a client's certificate.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer } from 'node:tls';
import { findMlflowDestination, syncToMlflow } from '@ektlab/tracking';
import { openSampleSearch, startFakeMlflow } from '@ektlab/tracking/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { certify } from '../testing/certificates.js';
import { scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
const file = (name) => join(scratch.path, name);
const read = (name) => readFileSync(file(name), 'utf8');
let search;

beforeAll(() => {
  certify(scratch.path, 'ca');
  certify(scratch.path, 'client', '-CA ca.crt -CAkey ca.key');
  certify(scratch.path, 'server', '-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1');
  writeFileSync(file('client.pem'), read('client.crt') + read('client.key'));
  search = openSampleSearch(scratch.path);
  search.fill();
});
afterAll(() => {
  search.store.close();
  scratch.remove();
});

describe.each(['TLSv1.2', 'TLSv1.3'])('with %s', (maxVersion) => {
  async function sync(variables) {
    const mlflow = await startFakeMlflow();
    const identity = { key: read('server.key'), cert: read('server.crt'), ca: read('ca.crt') };
    const gateway = createServer({ ...identity, requestCert: true, maxVersion }, (socket) => {
      const inner = connect(Number(new URL(mlflow.uri).port), '127.0.0.1');
      pipeline(socket, inner, socket, () => undefined);
    });
    await once(gateway.listen(0, '127.0.0.1'), 'listening');
    const { store, experiment } = search;
    const destination = findMlflowDestination(experiment, {
      MLFLOW_TRACKING_URI: `https://127.0.0.1:${gateway.address().port}`,
      MLFLOW_TRACKING_SERVER_CERT_PATH: file('ca.crt'),
      MLFLOW_TRACKING_CLIENT_CERT_PATH: file('client.pem'),
      ...variables,
    });
    try {
      const options = { ...destination, store, experiment, alive: false, onNotice() {} };
      return { ...(await syncToMlflow(options)), arrived: mlflow.runs.length };
    } finally {
      gateway.close();
      await mlflow.close();
    }
  }

  test('all runs arrive with the certificate of a client', async () => {
    expect(await sync()).toEqual({ sent: 5, waiting: 0, arrived: 5 });
  });

  test.each(['MLFLOW_TRACKING_CLIENT_CERT_PATH', 'MLFLOW_TRACKING_SERVER_CERT_PATH'])(
    'without %s nothing arrives, and the fault names it',
    async (variable) => {
      expect(await sync({ [variable]: undefined })).toEqual({
        sent: 0,
        waiting: 5,
        arrived: 0,
        fault: expect.stringMatching(`^TLS failed.*${variable}`),
      });
    },
  );
});
