import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formulaEvent, readEventFields, readEventSummary, writeEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { squareLattice } from '@ektlab/transport';
import { expect, type Locator } from '@playwright/test';
import { ektlabJson } from '../testing/ektlab.js';
import { COARSE } from '../testing/events.js';
import {
  download,
  expectAccessible,
  expectClose,
  expectNoSidewaysScroll,
  figure,
  seriesOf,
} from './testing/charts.js';
import { expectPainted, paintedShares } from './testing/events.js';
import { settled, test, visit } from './testing/fixtures.js';

/** A lump at x = 2, y = 3, on 24 × 24 cells that start at −6. */
const LUMP = ['--energy', '50*exp(-((x-2)^2+(y-3)^2)/1.5)', '--size', '12', '--cells', '24'];

async function transport(workspace: string, ...options: string[]) {
  const args = ['transport', ...LUMP, ...COARSE, '--times', '0.2,0.5,1', '--workspace', workspace];
  return (await ektlabJson([...args, ...options])).events[0].observables;
}

async function valuesOf(map: Locator) {
  const lines = (await download(map, 'CSV')).trim().split('\r\n').slice(1);
  return lines.map((line) => Number(line.split(',')[2]));
}

async function fieldOf(path: string, frame: number, name = 'e') {
  return [...(await readEventFields(path, frame, [name]))[name]];
}

function sharesOfPeak(values: readonly number[]) {
  const peak = Math.max(...values);
  return values.map((value) => value / peak);
}

test('events appear in a workspace with no experiment, as maps that follow the slider', async ({
  page,
  scratch,
  serve,
}) => {
  await visit(page, (await serve()).url, { view: 'events' });
  await expect(page.getByRole('heading', { name: 'No events yet' })).toBeVisible();
  const observables = await transport(
    scratch,
    '--collisions',
    'none',
    '--run',
    'free',
    '--fixed-grid',
  );
  const file = join(scratch, 'events/free/formula.h5');

  const map = figure(page, 'Energy density');
  await page.getByLabel('Time', { exact: true }).press('Home');
  await expect(page.getByLabel('Time', { exact: true })).toHaveAttribute(
    'aria-valuetext',
    'τ = 0.2 fm',
  );
  await expect(map.locator('[data-mark=color-bar]')).toContainText(/40.*e \(GeV\/fm3\)/);
  const e = await fieldOf(file, 0);
  await expectPainted(map, sharesOfPeak(e));
  expect(await valuesOf(map)).toEqual(e);
  // The event starts at rest, but for rounding.
  expect(Math.max(...(await paintedShares(figure(page, 'Flow'))))).toBe(0);

  await map.getByRole('application').press('ArrowUp');
  for (const key of [...Array(4).fill('ArrowRight'), ...Array(6).fill('ArrowUp')]) {
    await page.keyboard.press(key);
  }
  await expect(map.getByRole('status')).toHaveText('x, y (fm) 2, 3 e (GeV/fm3) 50');

  await map.getByLabel('From', { exact: true }).fill('0.01');
  await map.getByLabel('To', { exact: true }).fill('10');
  await expectPainted(
    map,
    e.map((value) => (value - 0.01) / 9.99),
  );
  await map.getByRole('button', { name: 'log' }).click();
  await expectPainted(
    map,
    e.map((value) => Math.log10(value / 0.01) / 3),
  );

  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route(/events\/maps/, (route) => held.then(() => route.continue()));
  await page.getByLabel('Time', { exact: true }).press('ArrowRight');
  await expect(page.getByText('τ = 0.5 fm')).toBeVisible();
  await expect(page.locator('[data-mark=map]:visible')).toHaveCount(0);
  release();
  await expectPainted(
    map,
    (await fieldOf(file, 1)).map((value) => Math.log10(value / 0.01) / 3),
  );

  const { total } = await seriesOf(figure(page, 'Energy'));
  expect(total).toEqual([[0.2, 0.5, 1], observables.energy]);
  await expectAccessible(page);
});

test('two runs of one event stand side by side with their difference', async ({
  page,
  scratch,
  serve,
}) => {
  const [free, viscous] = ['events/free/formula.h5', 'events/viscous.h5'].map((file) =>
    join(scratch, file),
  );
  await transport(scratch, '--collisions', 'none', '--run', 'free', '--fixed-grid');
  await transport(scratch, '--collisions', 'rta', '--eta-over-s', '0.1', '--out', viscous);
  await page.emulateMedia({ colorScheme: 'dark' });
  await visit(page, (await serve()).url, { view: 'events', run: 'free' });
  await page.getByLabel('Compare with').selectOption('viscous');

  const [first, second] = await Promise.all([free, viscous].map((path) => fieldOf(path, 2)));
  const { nx, ny, x0, y0 } = (await readEventSummary(viscous)).lattice;
  expect(nx * ny).toBeGreaterThan(24 * 24);
  const difference = first.map((value, cell) => {
    const [x, y] = [-6 + 0.5 * (cell % 24), -6 + 0.5 * Math.floor(cell / 24)];
    return value - second[Math.round((y - y0) / 0.5) * nx + Math.round((x - x0) / 0.5)];
  });
  expect(await valuesOf(figure(page, 'Energy density, viscous'))).toEqual(second);
  const subtracted = figure(page, 'Energy density, free − viscous');
  expectClose(await valuesOf(subtracted), difference);
  const limit = Math.max(...difference.map(Math.abs));
  await expectPainted(
    subtracted,
    difference.map((value) => (1 + value / limit) / 2),
  );
  expect(Object.keys(await seriesOf(figure(page, 'Mean transverse flow')))).toEqual([
    '⟨v_T⟩, free',
    '⟨v_T⟩, viscous',
  ]);
  await expectAccessible(page);
  await page.setViewportSize({ width: 390, height: 800 });
  await settled(page);
  await expectNoSidewaysScroll(page);

  writeFileSync(free, 'cut short');
  await expect(page.getByRole('alert').first()).toContainText('cannot be read as HDF5');
  await expectPainted(figure(page, 'Energy density'), sharesOfPeak(second));
});

test('runs that differ in their event, times or geometry are never passed off as alike', async ({
  page,
  scratch,
  serve,
}) => {
  const free = ['--collisions', 'none', '--fixed-grid', '--run'];
  const mirrored = [
    '--energy',
    '50*exp(-((x-3)^2+(y-2)^2)/1.5)',
    '--geometry',
    'box',
    '--times',
    '0.2,0.3,0.4,0.5,0.8',
  ];
  await Promise.all([
    transport(scratch, ...free, 'a'),
    transport(scratch, ...mirrored, ...free, 'b'),
  ]);
  await visit(page, (await serve()).url, {
    view: 'events',
    run: 'a',
    event: 'event_7',
    tau: '0.5',
  });
  await expect(
    page.getByText('The run a has no event event_7. This is its event formula.'),
  ).toBeVisible();

  await page.getByLabel('Compare with').selectOption('b');
  await expect(page.getByText('different events that only share a name')).toBeVisible();
  await expect(figure(page, /−/)).toHaveCount(0);
  await expect(figure(page, 'Energy, a')).toContainText('Energy per rapidity (GeV)');
  await expect(figure(page, 'Energy, b')).toContainText('Energy (GeV/fm)');

  await page.getByLabel('Compare with').selectOption('');
  await page.getByLabel('Run', { exact: true }).selectOption('b');
  const slider = page.getByLabel('Time', { exact: true });
  await expect(slider).toHaveAttribute('aria-valuetext', 't = 0.5 fm');
  await expectPainted(
    figure(page, 'Energy density'),
    sharesOfPeak(await fieldOf(join(scratch, 'events/b/formula.h5'), 3)),
  );
  await slider.press('End');
  await page.getByLabel('Run', { exact: true }).selectOption('a');
  await expect(
    page.getByText('nothing at τ = 0.8 fm. This is its nearest time, τ = 1 fm.'),
  ).toBeVisible();
});

function uniformResult() {
  return evolveEvent(
    formulaEvent('1', squareLattice(4, 4)),
    { times: [1], collisions: 'none', periodic: true, azimuths: 8, polarStep: 1 },
    { workers: 1 },
  );
}

test('the cells outside the range of the collisions are painted where the result has them', async ({
  page,
  scratch,
  serve,
}) => {
  const result = await uniformResult();
  const outside = Float64Array.from({ length: 16 }, (_, cell) => (cell % 5) / 8);
  await writeEvent(join(scratch, 'rim.h5'), {
    ...result,
    frames: [{ ...result.frames[0], outside }],
  });
  await visit(page, (await serve()).url, { view: 'events' });
  await expectPainted(figure(page, 'Outside validity'), [...outside]);
});

test('the legend names the error bars of the observables', async ({ page, scratch, serve }) => {
  const result = await uniformResult();
  await writeEvent(join(scratch, 'members.h5'), { ...result, errors: { energy: [0.25] } });
  await visit(page, (await serve()).url, { view: 'events' });
  await expect(figure(page, 'Energy').locator('.legend')).toContainText('jackknife error');
});
