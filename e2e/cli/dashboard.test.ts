import { expect, it, onTestFinished } from 'vitest';
import { askDashboard } from '../testing/dashboard.js';
import { ektlab, scratchFolder, startEktlab } from '../testing/ektlab.js';

it('prints its address, refuses a second server on that port, and stops on Ctrl+C', async () => {
  const folder = scratchFolder();
  const { child, output, done } = startEktlab(['dashboard', '--port', '0'], { cwd: folder.path });
  onTestFinished(async () => {
    child.kill();
    await done;
    folder.remove();
  });
  await expect
    .poll(() => output.stdout, { timeout: 60_000 })
    .toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}\n$/);
  const url = new URL(output.stdout);
  expect((await fetch(`${url.origin}/api/overview`)).status).toBe(401);
  expect(await (await askDashboard(url, '')).text()).toContain('<title>ektlab</title>');

  const second = await ektlab(['dashboard', '--port', url.port], { cwd: folder.path });
  expect(second).toMatchObject({ code: 2, stdout: '' });
  expect(second.stderr).toMatch(new RegExp(`^error: Port ${url.port} .* in use.*--port.*\n$`));

  child.kill('SIGINT');
  expect((await done).code).toBe(0);
});
