import { isIP } from 'node:net';
import { isLoopback } from '@ektlab/base';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from './refusal.js';
import { requireToken } from './token.js';

export interface Access {
  /** The names that the server answers to, besides those of loopback. */
  readonly hosts: readonly string[];
  /** Whether it is meant to be reached from other machines, under whatever address. */
  readonly isShared: boolean;
  readonly token: string;
}

const HEADERS = {
  // Plot puts a style element into each drawing.
  'content-security-policy':
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; " +
    "form-action 'none'; frame-ancestors 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
};

/**
 * Another site can point a name of its own at this machine, and so read the server as its own
 * origin. It cannot do that with an address. The port is free, for the sake of SSH tunnels.
 */
function assertOwnHost(host: string, { hosts, isShared }: Access): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host) ?? [];
  const name = (bracketed ?? plain ?? '').toLowerCase();
  const isKnown = hosts.some((known) => known.toLowerCase() === name);
  if (isKnown || isLoopback(name) || (isShared && isIP(name))) return;
  throw new Refusal(
    403,
    `This dashboard does not answer to the host "${host}". If that name is yours, give it with --allow-host.`,
  );
}

function assertOwnOrigin({ headers: { origin, host } }: FastifyRequest): void {
  if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) return;
  throw new Refusal(403, `This dashboard takes no requests from pages of "${origin}".`);
}

export function guard(server: FastifyInstance, access: Access): void {
  server.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    assertOwnHost(request.headers.host ?? '', access);
    assertOwnOrigin(request);
  });
  requireToken(server, access.token);
}
