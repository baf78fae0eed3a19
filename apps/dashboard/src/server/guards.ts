import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Refusal } from './refusal.js';

export interface Access {
  /** The names that the server answers to, besides those of loopback. */
  readonly hosts: readonly string[];
  readonly token?: string;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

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

export function isLoopbackAddress(address: string): boolean {
  return isIP(address) > 0 && LOOPBACK.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4');
}

/**
 * Another site can point a name of its own at this machine, and so read the server as its own
 * origin. It cannot do that with an address. The port is free, for the sake of SSH tunnels.
 */
function assertOwnHost(host: string, { hosts, token }: Access): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host) ?? [];
  const name = (bracketed ?? plain ?? '').toLowerCase();
  const isKnown = ['localhost', ...hosts].some((known) => known.toLowerCase() === name);
  if (isKnown || isLoopbackAddress(name) || (token && isIP(name))) return;
  throw new Refusal(
    403,
    `This dashboard does not answer to the host "${host}". If that name is yours, give it with --allow-host.`,
  );
}

function assertOwnOrigin({ headers: { origin, host } }: FastifyRequest): void {
  if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) return;
  throw new Refusal(403, `This dashboard takes no requests from pages of "${origin}".`);
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function requireToken(server: FastifyInstance, token: string): void {
  const matches = (given: unknown): boolean =>
    typeof given === 'string' && timingSafeEqual(digest(given), digest(token));

  server.addHook<{ Querystring: { token?: unknown } }>('onRequest', async (request, reply) => {
    // Cookies ignore ports, so the name keeps two dashboards on one machine apart.
    const name = `ektlab-${request.socket.localPort}`;
    if (request.routeOptions.url === '/' && matches(request.query.token)) {
      // Lax, since a strict cookie is withheld after a redirect from a link in mail or chat.
      reply.header('set-cookie', `${name}=${token}; Path=/; HttpOnly; SameSite=Lax`);
      return reply.redirect('./');
    }
    const { authorization = '', cookie = '' } = request.headers;
    const offered = [
      /^Bearer (.+)$/i.exec(authorization),
      new RegExp(`(?:^|; *)${name}=([^;]*)`).exec(cookie),
    ];
    if (offered.some((match) => matches(match?.[1]))) return;
    reply.header('www-authenticate', 'Bearer');
    throw new Refusal(
      401,
      'This dashboard needs its token. Open the address that it printed at its start.',
    );
  });
}

export function guard(server: FastifyInstance, access: Access): void {
  server.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    assertOwnHost(request.headers.host ?? '', access);
    assertOwnOrigin(request);
  });
  if (access.token) requireToken(server, access.token);
}
