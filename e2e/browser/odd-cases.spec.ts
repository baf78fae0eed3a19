import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { FORMULA_TEXT, HOSTILE_NAME, writeOddExperiment } from '@ektlab/dashboard/testing';
import { expect } from '@playwright/test';
import { download, expectAccessible, expectNoSidewaysScroll, figure } from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';

test('odd losses, a trial without epochs and a missing model each say so, and HTML stays text', async ({
  page,
  scratch,
  serve,
}) => {
  writeOddExperiment(scratch);
  const { url } = await serve();
  await page.setViewportSize({ width: 390, height: 800 });
  await visit(page, url, {});
  await expect(page.getByRole('heading', { name: HOSTILE_NAME })).toBeVisible();
  await expectNoSidewaysScroll(page);

  await visit(page, url, { view: 'search', trials: '0,1,2,3' });
  const chart = figure(page, 'Loss of the picked trials');
  await expect(chart).toContainText('Trial 3 has no epochs.');
  await expect(chart).toContainText('not drawn: 1 NaN, 1 infinite, 2 at or below zero');
  await expect(chart).toContainText('not taken on the training data of trial 0, trial 1, trial 2.');
  await expect(page.getByRole('row', { name: /^Why it failed/ }).getByRole('cell')).toHaveText([
    'Why it failed',
    '–',
    'The loss became NaN in epoch 3.',
    '–',
    HOSTILE_NAME,
  ]);
  await expect(page.getByRole('row', { name: /^Model/ })).toContainText(
    'models/gone.model missing',
  );
  expect(await download(figure(page, 'Parallel coordinates'), 'CSV')).toContain(
    `"'${FORMULA_TEXT}"`,
  );
  expect(await download(figure(page, 'Parallel coordinates'), 'SVG')).not.toContain('<img');
  await expect(page.locator('img')).toHaveCount(0);
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);

  await visit(page, url, {
    view: 'loss',
    stage: 'none',
    epochs: '9-1',
    'trials.search.elastic': '1,77,x',
  });
  await expect(figure(page, 'Best and worst trials, elastic').getByRole('list')).toContainText(
    'trial 2 (best)trial 0 (worst complete)trial 1',
  );
  await visit(page, url, { experiment: 'absent' });
  await expect(page.getByRole('alert')).toHaveText('There is no experiment “absent” here.');
});

test('a page whose server has gone keeps its data, says so, and recovers', async ({
  page,
  scratch,
  serve,
  faults,
}) => {
  writeOddExperiment(scratch);
  const server = await serve();
  await visit(page, server.url, { view: 'search' });
  await server.stop();
  await expect(page.getByRole('alert')).toContainText('The server does not answer.');
  await expect(page.getByText('4 of 4 trials')).toBeVisible();
  await page.getByLabel('Pick trial 3').check();

  const { port, searchParams } = new URL(server.url);
  await serve(port, String(searchParams.get('token')));
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect(figure(page, 'Loss of the picked trials')).toContainText('Trial 3 has no epochs.');
  // The browser itself logs each connection that fails.
  expect(faults.splice(0).filter((fault) => !fault.includes('net::ERR_'))).toEqual([]);
});

test('missing shards and models are named, and the rest still shows', async ({
  page,
  scratch,
  serve,
  runs,
}) => {
  cpSync(runs.folder, scratch, { recursive: true });
  const [{ family }] = runs.shards('smoke');
  for (const shard of runs.shards('smoke'))
    if (shard.family === family) rmSync(join(scratch, shard.path));
  rmSync(join(scratch, 'experiments/smoke/ensemble'), { recursive: true });
  const { url } = await serve();

  await visit(page, url, { experiment: 'smoke', view: 'data' });
  await expect(page.getByRole('alert')).toContainText(/shard .* is missing/);
  await expect(figure(page, /^Input, /).first()).toBeVisible();
  await visit(page, url, { experiment: 'smoke', view: 'try' });
  const offered = page.getByRole('form', { name: 'State to evolve' }).getByRole('option');
  await expect(offered.getByText('smoke-anisotropic', { exact: true })).toHaveCount(1);
  await expect(offered.getByText('smoke', { exact: true })).toHaveCount(0);
});
