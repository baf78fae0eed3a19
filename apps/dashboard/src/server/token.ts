// A browser sends a host's cookies to every port of it, and so to other users' servers on a shared
// machine. The page therefore lies under a path that they cannot guess, and its cookie is for that
// path alone.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { InputError } from '@ektlab/base';
import type { FastifyInstance } from 'fastify';
import { Refusal } from './refusal.js';

const PAGE_PATH = /^\/at-[\da-f]{24}(?=\/)/;

export function chooseToken(given = randomBytes(24).toString('base64url')): string {
  if (/^[\w-]{16,200}$/.test(given)) return given;
  throw new InputError(
    'The dashboard’s token is too short or has other signs. Use 16 to 200 letters, digits, - or _.',
  );
}

/** Every route is also served under the page's path. */
export function withoutPagePath({ url = '/' }: IncomingMessage): string {
  return url.replace(PAGE_PATH, '');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

/** Takes the token from the query, from `Authorization: Bearer` or from the cookie. */
export function requireToken(server: FastifyInstance, token: string): void {
  const pagePath = `/at-${digest(token).toString('hex').slice(0, 24)}`;
  // Lax, since a strict cookie is withheld after a redirect from a link in mail or chat.
  const ownCookie = `ektlab=${token}; HttpOnly; SameSite=Lax`;
  const matches = (given: unknown): boolean =>
    typeof given === 'string' && timingSafeEqual(digest(given), digest(token));

  server.addHook<{ Querystring: { token?: unknown } }>('onRequest', async (request, reply) => {
    if (request.routeOptions.url === '/' && matches(request.query.token)) {
      // A cookie with no Path is for the folder that set it, which holds behind a proxy's prefix too.
      if (request.originalUrl.startsWith(`${pagePath}/`))
        return reply.header('set-cookie', ownCookie).redirect('./');
      reply.header('set-cookie', `${ownCookie}; Path=${pagePath}`);
      return reply.redirect(`.${pagePath}/?token=${token}`);
    }
    const { authorization = '', cookie = '' } = request.headers;
    const offered = [
      request.query.token,
      /^Bearer (.+)$/i.exec(authorization)?.[1],
      ...Array.from(cookie.matchAll(/(?:^|; *)ektlab=([^;]*)/g), (match) => match[1]),
    ];
    if (offered.some(matches)) return;
    reply.header('www-authenticate', 'Bearer');
    throw new Refusal(
      401,
      'This dashboard needs its token. Open the address that it printed at its start.',
    );
  });
}
