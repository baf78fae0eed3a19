import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { MlflowServer } from './server.js';

/**
 * A delivery that failed. `passing` faults may go by themselves. A `refused` request concerns one
 * run and leaves the others free to go. A `blocked` delivery needs the user.
 */
export class MlflowFault extends Error {
  constructor(
    message: string,
    readonly kind: 'passing' | 'refused' | 'blocked',
    /** MLflow's `error_code`, if it gave one. */
    readonly code?: string,
  ) {
    super(message);
  }
}

/** Below the two seconds after which gunicorn closes an idle connection. */
const IDLE_MS = 1000;
const CHUNK_BYTES = 64 * 1024;

function* chunksOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

function faultOfSilence({ code, message }: NodeJS.ErrnoException): MlflowFault {
  if (!/CERT|SSL|TLS|SIGNATURE|^EPROTO$/.test(code ?? '')) {
    return new MlflowFault(`no answer: ${code ?? message}`, 'passing');
  }
  return new MlflowFault(
    `TLS failed with ${code}; check that the server speaks HTTPS, and MLFLOW_TRACKING_SERVER_CERT_PATH or MLFLOW_TRACKING_CLIENT_CERT_PATH`,
    'blocked',
  );
}

function parseObject(body: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(body || '{}'));
  } catch {
    return undefined;
  }
}

/**
 * Requests to one server, one at a time. It uses `node:http` because an aborted `fetch` keeps the
 * process alive while it connects, and `fetch` refuses some ports.
 */
export class Connection {
  /** When the present request last moved, by `performance.now()`; undefined between requests. */
  silentSince: number | undefined;
  /** Whether the last request that ended had an answer other than a server error. */
  responsive = false;
  closed = false;
  readonly #transport: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(readonly server: MlflowServer) {
    this.#transport = server.address.startsWith('https:') ? https : http;
    this.#agent = new this.#transport.Agent({ ...server.tls, keepAlive: true, timeout: IDLE_MS });
  }

  /** Sends bytes as they are, and anything else as JSON. It follows no redirect. */
  async request(method: string, path: string, body?: object): Promise<unknown> {
    const { status, answer } = await this.#exchange(method, path, body).catch(
      (error: NodeJS.ErrnoException) => {
        this.responsive = false;
        throw faultOfSilence(error);
      },
    );
    this.responsive = status < 500;
    const reply = parseObject(answer);
    if (status >= 200 && status < 300 && reply) return reply;
    throw this.#faultOf(status, reply);
  }

  /** Ends the present request at once, and refuses any other. */
  close(): void {
    this.closed = true;
    this.#agent.destroy();
  }

  #exchange(
    method: string,
    path: string,
    body?: object,
  ): Promise<{ status: number; answer: string }> {
    const { address, authorization, timeoutMs } = this.server;
    const isFile = Buffer.isBuffer(body);
    const bytes = isFile ? body : Buffer.from(body ? JSON.stringify(body) : '');
    const headers = {
      'Content-Type': isFile ? 'application/octet-stream' : 'application/json',
      'Content-Length': bytes.length,
      ...(authorization && { Authorization: authorization }),
    };
    let watchdog: NodeJS.Timeout | undefined;

    return new Promise<{ status: number; answer: string }>((resolve, reject) => {
      if (this.closed) throw new Error('given up');
      const request = this.#transport.request(`${address}${path}`, {
        method,
        headers,
        agent: this.#agent,
      });
      const moved = (): void => {
        if (!watchdog) return;
        this.silentSince = performance.now();
        watchdog.refresh();
      };
      watchdog = setTimeout(
        () => request.destroy(new Error(`silent for ${timeoutMs / 1000} s`)),
        timeoutMs,
      );
      moved();
      request.on('error', reject).on('response', (response) => {
        text(response).then(
          (answer) => resolve({ status: response.statusCode ?? 0, answer }),
          reject,
        );
      });
      Readable.from(chunksOf(bytes)).on('data', moved).pipe(request);
    }).finally(() => {
      clearTimeout(watchdog);
      watchdog = this.silentSince = undefined;
    });
  }

  #faultOf(status: number, reply: Record<string, unknown> | undefined): MlflowFault {
    if (status === 401 || status === 403) {
      return new MlflowFault(
        `HTTP ${status}; check MLFLOW_TRACKING_TOKEN, or MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD, and the server's --allowed-hosts`,
        'blocked',
      );
    }
    const isPassing = status >= 500 || status === 408 || status === 429;
    const code = typeof reply?.error_code === 'string' ? reply.error_code : undefined;
    if (!code && !isPassing && status !== 413) {
      return new MlflowFault(`HTTP ${status}, not from MLflow's API; check the address`, 'blocked');
    }
    const said = this.server.secrets
      .reduce((message, secret) => message.replaceAll(secret, '…'), String(reply?.message ?? ''))
      .replace(/\p{Cc}+/gu, ' ')
      .slice(0, 200);
    return new MlflowFault(
      `HTTP ${status}${said && `: ${said}`}`,
      isPassing ? 'passing' : 'refused',
      code,
    );
  }
}
