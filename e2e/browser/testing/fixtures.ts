/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from its pattern. */
import { openWorkspace, type Workspace } from '@ektlab/workspace';
import { test as base, expect, type Page } from '@playwright/test';
import { scratchFolder, startEktlab } from '../../testing/ektlab.js';

type UrlState = Record<string, string>;

export interface Server {
  readonly url: string;
  stop(): Promise<unknown>;
}

async function startServer(workspace: string, port: string, token = ''): Promise<Server> {
  const { child, output, done } = startEktlab(
    ['dashboard', '--workspace', workspace, '--port', port],
    { env: { EKTLAB_DASHBOARD_TOKEN: token } },
  );
  await expect.poll(() => output.stdout || output.stderr, { intervals: [100] }).toMatch(/^http/);
  return { url: output.stdout.trim(), stop: () => (child.kill(), done) };
}

/** Resolves once the view has all that it asked for. */
export async function settled(page: Page) {
  await expect(page.locator('main > *').first()).toBeVisible();
  await expect(page.locator('[aria-busy=true], .figure-body:empty')).toHaveCount(0);
}

export async function visit(page: Page, url: string, state: UrlState) {
  await page.goto(`${url}#${new URLSearchParams(state)}`);
  await settled(page);
}

interface TestFixtures {
  /** Console errors, dialogs and requests to other places. Any that are left fail the test. */
  faults: string[];
  /** Shows a view of the real runs. */
  show(state: UrlState): Promise<void>;
  scratch: string;
  /** Starts a dashboard on `scratch`, for this test alone. */
  serve(port?: string, token?: string): Promise<Server>;
}

export const test = base.extend<TestFixtures, { runs: Workspace; server: Server }>({
  runs: [
    async ({}, use) => {
      const workspace = openWorkspace(String(process.env.EKTLAB_BROWSER_WORKSPACE));
      await use(workspace);
      workspace.close();
    },
    { scope: 'worker' },
  ],
  server: [
    async ({ runs }, use) => {
      const server = await startServer(runs.folder, '0');
      await use(server);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  faults: [
    async ({ page }, use) => {
      const faults: string[] = [];
      page.on(
        'console',
        (message) => /error|warning/.test(message.type()) && faults.push(message.text()),
      );
      page.on('pageerror', (error) => faults.push(error.message));
      page.on(
        'dialog',
        (dialog) => (faults.push(`A script opened: ${dialog.message()}`), dialog.dismiss()),
      );
      page.on(
        'request',
        (request) =>
          /^(http:\/\/127\.0\.0\.1:|file:|blob:|data:)/.test(request.url()) ||
          faults.push(request.url()),
      );
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
  show: ({ page, server }, use) => use((state) => visit(page, server.url, state)),
  scratch: async ({}, use) => {
    const folder = scratchFolder();
    await use(folder.path);
    folder.remove();
  },
  // The page leaves before its servers stop, and they stop before the scratch folder goes.
  serve: async ({ page, scratch }, use) => {
    const servers: Server[] = [];
    await use(async (port = '0', token) => {
      servers.unshift(await startServer(scratch, port, token));
      return servers[0];
    });
    await page.close();
    await Promise.all(servers.map((server) => server.stop()));
  },
});
