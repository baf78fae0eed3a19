// Whoever can send commands to the queue's Redis can read the data and forge results.
import type { ConnectionOptions } from 'node:tls';
import { InputError } from '@ektlab/base';
import { Redis, type RedisOptions } from 'ioredis';
import { PREFIX } from './protocol.js';

type Access = Pick<RedisOptions, 'host' | 'port' | 'password'> & { tls?: ConnectionOptions };

function openQueue(address: string, fault: string): InputError {
  return new InputError(
    `Redis at ${address} ${fault}, so anyone who can reach it could read your data and forge ` +
      'results. Start it with requirepass, and put that password in EKTLAB_REDIS_PASSWORD. ' +
      'If you trust everyone on its network, add --allow-open-queue (in a program, allowOpenQueue).',
  );
}

/** Needs no connection. A client certificate may stand in for the password. */
export function assertHasSecret(address: string, { password, tls }: Access): void {
  if (!password && !tls?.cert) throw openQueue(address, 'is beyond loopback and has no password');
}

/** A Redis that needs no password lets in a client that offers one, so this asks as a stranger. */
export async function assertRefusesStrangers(
  address: string,
  { host, port, tls }: Access,
): Promise<void> {
  const stranger = new Redis({
    host,
    port,
    tls: tls && { servername: tls.servername, ca: tls.ca },
    enableReadyCheck: false,
    retryStrategy: () => null,
    commandTimeout: 15_000,
  }).on('error', () => undefined);
  try {
    await stranger.exists(PREFIX);
  } catch (cause) {
    const { message } = cause as Error;
    // A server that wants a certificate just hangs up.
    if (/^(NOAUTH|NOPERM)/.test(message) || (tls?.cert && /closed/.test(message))) return;
    throw new Error(`Cannot tell whether Redis at ${address} needs its password (${message}).`, {
      cause,
    });
  } finally {
    stranger.disconnect();
  }
  throw openQueue(address, 'takes commands without a password');
}
