import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readEventSummary } from '@ektlab/formats';
import { expect } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { ektlab } from '../testing/ektlab.js';
import { COARSE } from '../testing/events.js';
import {
  expectAccessible,
  expectClose,
  expectNoSidewaysScroll,
  figure,
  savedFile,
  seriesOf,
} from './testing/charts.js';
import { paintedDots } from './testing/events.js';
import { settled, test, visit } from './testing/fixtures.js';

/** From the most central event to the least: 1, 3, 5, 0, 4, 2. The most elliptic is 4. */
const MULTS = [30, 60, 10, 50, 20, 40];
const SQUEEZES = [1.6, 1.1, 1.8, 1.25, 2.4, 1.4];

function writeInput(folder: string, number: number) {
  const centres = Array.from({ length: 16 }, (_, i) => (i - 7.5) / 2);
  const shape = centres.map((y) =>
    centres.map((x) => Math.exp((-SQUEEZES[number] * x * x - y * y) / 2)),
  );
  const scale = MULTS[number] / 0.25 / shape.flat().reduce((sum, value) => sum + value);
  const rows = shape.map((row) => row.map((value) => value * scale).join(' '));
  const header = `# event ${number}\n# b = ${number}.5\n# npart = ${2 * MULTS[number]}\n# mult = ${MULTS[number]}`;
  writeFileSync(join(folder, `${number}.dat`), `${header}\n${rows.join('\n')}\n`);
  return `${number}.dat`;
}

test('a batch is sorted, filtered, plotted and laid over another, and a click opens its event', async ({
  page,
  scratch,
  serve,
}) => {
  test.slow();
  const inputs = MULTS.map((_, number) => writeInput(scratch, number));
  async function transport(options: string) {
    const args = `transport --times 0.2,1 --workspace . --workers 1 --json ${options}`.split(' ');
    return JSON.parse(
      (await ektlab([...args, ...COARSE, '--input', ...inputs], { cwd: scratch })).stdout,
    ).events;
  }
  const RTA = '--collisions rta --eta-over-s 0.2 --run rta';
  const [rta, free] = await Promise.all([
    transport(RTA),
    transport('--collisions none --run streaming'),
  ]);
  const valuesOf = (events: typeof rta, name: string, frame: number): number[] =>
    events.map((event: (typeof rta)[0]) => event.observables[name][frame]);
  const [v2, shape] = [valuesOf(rta, 'v2', 1), valuesOf(rta, 'eccentricity2', 0)];
  expect(rta[4].header).toEqual({ b: 4.5, npart: 40, mult: 20 });
  expect((await readEventSummary(join(scratch, 'events/rta/event_4.h5'))).header).toEqual(
    rta[4].header,
  );

  const { url } = await serve();
  await visit(page, url, { view: 'events' });
  const scatter = figure(page, 'Event by event');
  const dots = await paintedDots(scatter);
  expectClose(dots.x, shape, 1e-3);
  expectClose(dots.y, v2, 1e-3);

  const classes = figure(page, 'Means by centrality');
  await page.getByLabel('Class edges (%)').fill('0 30 70 100');
  const pairs = [
    [1, 3],
    [5, 0],
    [4, 2],
  ].map(([a, b]) => [v2[a], v2[b]]);
  const [, , errors] = (await seriesOf(classes)).rta;
  expectClose(
    errors,
    pairs.map(([a, b]) => Math.abs(a - b) / 2),
  );
  const means = await paintedDots(classes);
  expectClose(means.x, [15, 50, 85], 1e-3);
  expectClose(
    means.y,
    pairs.map(([a, b]) => (a + b) / 2),
    1e-3,
  );

  const table = page.getByRole('group', { name: 'Table of events' });
  const heading = table.getByRole('button', { name: 'first.eccentricity2' });
  await heading.click();
  await heading.click();
  await page.getByLabel('Filter').fill('npart >= 40 centrality>20');
  await expect(table.locator('.event-name')).toHaveText([4, 0, 5, 3].map((n) => `event_${n}`));
  const { name, text } = await savedFile(table, 'CSV');
  const [top]: Record<string, string>[] = parse(text, { bom: true, columns: true });
  expect(name).toMatch(/^rta_τ-1_/);
  expect(top).toMatchObject({ event: 'event_4', b: '4.5', centrality: '75' });
  for (const key of Object.keys(rta[4].observables))
    expect(Number(top[key])).toBe(rta[4].observables[key][1]);
  await page.getByLabel('Filter').fill('');

  await page.getByLabel('Compare with').selectOption('streaming');
  await page.getByLabel('Plot', { exact: true }).selectOption('energy');
  await page.getByLabel('Against', { exact: true }).selectOption('b');
  await settled(page);
  expect((await seriesOf(scatter)).streaming[1]).toEqual(valuesOf(free, 'energy', 1));
  await expect(page.getByText('not of one batch')).toHaveCount(0);
  await expectAccessible(page);
  await page.setViewportSize({ width: 390, height: 800 });
  await expectNoSidewaysScroll(page);

  await page.getByLabel('Compare with').selectOption('');
  await settled(page);
  await scatter.locator('[data-mark=dot] circle').nth(3).click({ force: true });
  await expect(page.getByLabel('Event', { exact: true })).toHaveValue('event_3');
  await expect(page.getByText('b: 3.5 · npart: 100 · mult: 50')).toBeVisible();
  await page.goBack();
  await expect(scatter).toBeVisible();

  writeFileSync(join(scratch, '3.dat'), '# event 3\n1 2\n');
  await transport(RTA);
  await expect(page.getByText('1 event failed or cannot be read')).toBeVisible();
  await expect(scatter.locator('[data-mark=dot] circle')).toHaveCount(5);
  await table.getByRole('button', { name: 'event_3' }).click();
  await expect(page.getByRole('alert')).toContainText(
    /no result for event_3\. It failed: .*3\.dat/,
  );
  await expect(page.getByRole('figure')).toHaveCount(0);

  // Free streaming has no v₂, and its rounding noise is drawn flat.
  await visit(page, url, { view: 'events', run: 'streaming' });
  const heights = await scatter
    .locator('[data-mark=dot] circle')
    .evaluateAll((all) => all.map((dot) => Number(dot.getAttribute('cy'))));
  expect(heights).toHaveLength(6);
  expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(1);
});
