import type { ConnectionOptions } from 'node:tls';
import { InputError, isLoopback } from '@ektlab/base';
import { Redis, type RedisOptions } from 'ioredis';
import { assertHasSecret, assertRefusesStrangers } from './openness.js';
import type { QueueOptions } from '../options.js';
import { hangUpRemedy, tlsOptions, tlsRefusal } from './tls.js';

const FORM = 'redis://[[user]:password@]host[:port][/database]';

/** No message here may quote the URL: a mistyped one can hold its password anywhere. */
function parseUrl(text: string): RedisOptions & { host: string; isSecure: boolean } {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname + search + hash)) {
      return {
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || process.env.EKTLAB_REDIS_PASSWORD,
        isSecure: protocol === 'rediss:',
      };
    }
  } catch {
    // Refused below, without the parser's error, which holds the text.
  }
  throw new InputError(
    `The queue's URL is not of the form ${FORM}, or rediss:// for TLS. Percent-encode any / ? # % in a password, or put it in EKTLAB_REDIS_PASSWORD.`,
  );
}

function refusal(
  address: string,
  { message, code }: NodeJS.ErrnoException,
  tls: ConnectionOptions | undefined,
): Error {
  if (/NOAUTH|WRONGPASS|invalid password/.test(message)) {
    return new InputError(
      `Redis at ${address} wants a password, or another one. Give it in the URL or in EKTLAB_REDIS_PASSWORD.`,
    );
  }
  if (message.includes('DB index')) {
    return new InputError(`Redis at ${address} has no database of that number. Try /0.`);
  }
  // A server's own words may echo the command that it refused, password and all.
  const cause = code ?? message.replace(/[,:].*/s, '');
  const isListening = /ECONNRESET|EPIPE|Connection is closed|Protocol error|no answer/.test(cause);
  let remedy = 'Start redis-server there, or correct the URL.';
  if (isListening) remedy = hangUpRemedy(tls);
  // A Redis without TLS may wait for the rest of what it takes for a command.
  if (tls && cause === 'ETIMEDOUT') remedy = `Check the URL and any firewall. ${hangUpRemedy(tls)}`;
  return (
    tlsRefusal(address, cause) ??
    new Error(`Cannot reach Redis at ${address} (${cause}). ${remedy}`)
  );
}

/**
 * Connects, or throws at once. Once connected, it outlasts any outage: commands wait until Redis
 * is back. `address` is the only part of the URL that may be shown.
 */
export async function connect(
  { url, allowOpenQueue }: QueueOptions,
  log: (line: string) => void,
): Promise<{ redis: Redis; address: string }> {
  const { isSecure, ...options } = parseUrl(url);
  const tls = isSecure ? tlsOptions(options.host) : undefined;
  const address = `${options.host}:${options.port}`;
  const mustBeClosed = !allowOpenQueue && !isLoopback(options.host);
  if (mustBeClosed) assertHasSecret(address, { ...options, tls });
  const redis = new Redis({
    ...options,
    tls,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (count) => Math.min(100 * count, 1000),
    // A host that vanishes closes no socket.
    socketTimeout: 60_000,
    disconnectTimeout: 100,
  });
  try {
    await new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error('no answer')), 15_000).unref();
      redis.on('error', reject).connect().then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    throw refusal(address, error as Error, tls);
  }
  if (mustBeClosed) {
    await assertRefusesStrangers(address, { ...options, tls }).catch((error: unknown) => {
      redis.disconnect();
      throw error;
    });
  }

  let isUp = true;
  redis.on('reconnecting', () => {
    if (isUp) log(`Lost Redis at ${address}. Waiting for it to come back.`);
    isUp = false;
  });
  redis.on('ready', () => {
    if (!isUp) log(`Redis at ${address} is back.`);
    isUp = true;
  });
  return { redis, address };
}
