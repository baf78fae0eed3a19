import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Page } from '@playwright/test';

export const CLI = fileURLToPath(new URL('../dist/node/lib/ektlab.js', import.meta.url));

const QUIET_MILLISECONDS = 400;

/** A view that has just loaded may go on to ask for more, and to draw its charts at another size. */
export async function settled(page: Page): Promise<void> {
  for (let before = '', now = await page.content(); now !== before;) {
    await page.waitForTimeout(QUIET_MILLISECONDS);
    [before, now] = [now, await page.content()];
  }
}

/** Since the page began to load. */
export async function secondsAtNextPaint(page: Page): Promise<number> {
  const painted =
    'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))';
  return Number(await page.evaluate(painted)) / 1000;
}

/** Opens a view on a newly started server, and runs `work` once `selector` and every chart are there. */
export async function withView<T>(
  page: Page,
  view: { workspace: string; fragment: string; selector: string },
  work: () => Promise<T>,
): Promise<T> {
  const args = [CLI, 'dashboard', '--port', '0', '--workspace', view.workspace];
  const server = spawn(process.execPath, args);
  const exited = once(server, 'close');
  let complaint = '';
  server.stderr.on('data', (text) => (complaint += text));
  try {
    const [address] = await Promise.race([
      once(server.stdout, 'data'),
      exited.then(() => Promise.reject(new Error(`The dashboard did not start: ${complaint}`))),
    ]);
    await page.goto(`${String(address).trim()}#${view.fragment}`, { waitUntil: 'commit' });
    await page.locator(view.selector).first().waitFor({ state: 'attached' });
    await page
      .locator('[aria-busy=true], .figure-body:empty')
      .first()
      .waitFor({ state: 'detached' });
    return await work();
  } finally {
    await page.close();
    server.kill();
    await exited;
  }
}
