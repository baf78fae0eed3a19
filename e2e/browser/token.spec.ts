import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect } from '@playwright/test';
import { settled, test, visit } from './testing/fixtures.js';

async function listen(answer: Parameters<typeof createServer>[1]) {
  const server = createServer(answer).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

test('the token leaves the address, outlasts a reload, and reaches no other port', async ({
  page,
  serve,
}) => {
  const { url } = await serve();
  await visit(page, url, { view: 'events' });
  expect(page.url()).toMatch(/\/#view=events$/);
  await page.reload();
  await settled(page);

  const cookies: unknown[] = [];
  const neighbour = await listen(({ headers }, response) => {
    cookies.push(headers.cookie);
    response.end('Another program.');
  });
  await page.goto(neighbour.origin);
  neighbour.close();
  expect(new Set(cookies)).toEqual(new Set([undefined]));
});

test("the printed address works under a proxy's prefix", async ({ page, serve }) => {
  const { port, search } = new URL((await serve()).url);
  const proxy = await listen(({ url = '', headers }, response) => {
    const path = url.replace('/proxy/ektlab', '');
    request({ host: '127.0.0.1', port, path, headers }, (answer) =>
      answer.pipe(response.writeHead(Number(answer.statusCode), answer.headers)),
    ).end();
  });
  await visit(page, `${proxy.origin}/proxy/ektlab/${search}`, {});
  await expect(page.getByText('ektlab run quickstart')).toBeVisible();
  await page.close();
  proxy.close();
});
