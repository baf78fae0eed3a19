import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher, errors } from 'undici';
import { ASKED_TO_WAIT, faultOfAnswer, faultOfSilence, MlflowFault, parseObject } from './fault.js';
import type { MlflowServer } from './server.js';

/** Below the two seconds after which gunicorn closes an idle connection. */
const IDLE_MS = 1000;
const CHUNK_BYTES = 64 * 1024;
/** A server that asks for a longer pause than this counts as down until then. */
const LONGEST_WAIT_MS = 120_000;
const ANNOUNCED_WAIT_MS = 3000;
/** How often a request that met a rate limit is repeated, as in MLflow's own client. */
const REPEATS = 7;

/** Requests to one server, one at a time. They follow no redirect, and go through no proxy. */
export class Connection {
  /** When the present request last moved, by `performance.now()`; undefined between requests. */
  silentSince: number | undefined;
  /** Whether the last request had an answer other than a server error. */
  responsive = false;
  readonly #closing = new AbortController();
  /** The pause that the server last asked for, with its end by `performance.now()`. */
  #pause = { status: 0, until: 0 };
  #agent: Dispatcher | undefined;

  constructor(
    readonly server: MlflowServer,
    private readonly onNotice: (message: string) => void,
  ) {}

  get closed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Sends bytes as they are, and anything else as JSON. */
  async request(method: string, path: string, content?: object): Promise<Record<string, unknown>> {
    const { address, authorization, workspace } = this.server;
    const { pathname, search } = new URL(`${address}${path}`);
    const isFile = Buffer.isBuffer(content);
    const body = isFile ? content : Buffer.from(content ? JSON.stringify(content) : '');
    const headers = {
      'Content-Type': isFile ? 'application/octet-stream' : 'application/json',
      'Content-Length': String(body.length),
      Authorization: authorization,
      'X-MLFLOW-WORKSPACE': workspace,
    };
    this.#agent ??= await this.#createAgent();
    await this.#waitOutPause();

    let status: number, text: string;
    try {
      const { signal } = this.#closing;
      signal.throwIfAborted();
      const request = { method, path: `${pathname}${search}`, headers, body, signal };
      const answer = await this.#agent.request(request);
      status = answer.statusCode;
      this.#noteAnswer(status, answer.headers);
      text = await answer.body.text();
    } catch (error) {
      if (error instanceof MlflowFault) throw error;
      this.responsive = false;
      throw faultOfSilence(error as Error, this.server);
    } finally {
      this.silentSince = undefined;
    }
    const reply = parseObject(text);
    if (status >= 200 && status < 300 && reply) return reply;
    throw faultOfAnswer(status, text, this.server);
  }

  /** Ends the present request at once, and refuses any other. */
  close(): void {
    this.#closing.abort();
  }

  /** Loads undici only now, so that commands without MLflow start quickly. */
  async #createAgent(): Promise<Dispatcher> {
    const { buildConnector, Client, RetryAgent } = await import('undici');
    const { address, tls, timeoutMs } = this.server;
    // The signal also ends a socket that is still connecting, which would keep the process alive.
    const connect = buildConnector({ ...tls, timeout: timeoutMs, signal: this.#closing.signal });
    const client = new Client(new URL(address).origin, {
      connect: (options, done) =>
        connect(options, (...result) => {
          // TLS 1.3 refuses a client's certificate after the handshake. Unless that error ends the
          // socket, undici reports only that the other side has closed it.
          const [, socket] = result;
          socket?.once('error', (error) => socket.destroy(error));
          done(...result);
        }),
      headersTimeout: timeoutMs,
      bodyTimeout: timeoutMs,
      keepAliveTimeout: IDLE_MS,
      keepAliveMaxTimeout: IDLE_MS,
    }).compose((dispatch) => (request, handler) => {
      this.silentSince = performance.now();
      const bytes = request.body as Buffer;
      const body = bytes.length > CHUNK_BYTES ? this.#inChunks(bytes) : bytes;
      return dispatch({ ...request, body } as Dispatcher.DispatchOptions, handler);
    });
    return new RetryAgent(client, {
      // Only a 429 is sure to have changed nothing. After any other fault, the caller must look first.
      statusCodes: [429],
      retry: (error, { state }, done) => {
        const { statusCode, headers } = error as errors.RequestRetryError;
        if (statusCode !== 429) return done(error);
        const namesPause = this.#noteAnswer(statusCode, Object(headers));
        if (namesPause && state.counter <= REPEATS) this.#waitOutPause().then(() => done(), done);
        else done(faultOfAnswer(statusCode, '', this.server));
      },
    });
  }

  /** Each chunk that goes is a sign of life, so a long upload does not count as silence. */
  *#inChunks(bytes: Buffer): Generator<Buffer> {
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
      this.silentSince = performance.now();
      yield bytes.subarray(start, start + CHUNK_BYTES);
    }
  }

  /** Returns whether the answer has a `Retry-After`, which holds seconds or a date. */
  #noteAnswer(status: number, headers: Record<string, unknown>): boolean {
    this.responsive = status < 500;
    const after = String(headers['retry-after']);
    const isSeconds = /^\d+(\.\d+)?$/.test(after);
    const pause = isSeconds ? 1000 * Number(after) : Date.parse(after) - Date.now();
    if (status >= 300 && pause > 0) this.#pause = { status, until: performance.now() + pause };
    return !Number.isNaN(pause);
  }

  async #waitOutPause(): Promise<void> {
    const wait = this.#pause.until - performance.now();
    if (wait <= 0) return;
    const plea = `HTTP ${this.#pause.status}; it asks to be left alone for ${Math.ceil(wait / 1000)} s`;
    if (wait <= LONGEST_WAIT_MS && !this.closed) {
      if (wait > ANNOUNCED_WAIT_MS) {
        this.onNotice(`MLflow at ${this.server.address} is busy. Waiting as long as it asks.`);
      }
      this.silentSince = performance.now();
      const { signal } = this.#closing;
      await sleep(Math.ceil(wait), undefined, { signal }).catch(() => undefined);
      this.silentSince = undefined;
      if (!signal.aborted) return;
    }
    throw new MlflowFault(plea, 'passing', ASKED_TO_WAIT);
  }
}
