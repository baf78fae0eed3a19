import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openShards } from '@ektlab/datasets';
import { formulaEvent, writeEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { squareLattice } from '@ektlab/transport';
import { openWorkspace } from '@ektlab/workspace';
import { expect, type Locator, type Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { ektlab } from '../testing/ektlab.js';
import { set, TINY } from '../testing/runs.js';
import {
  download,
  expectAccessible,
  expectClose,
  expectLine,
  figure,
  savedFile,
  seriesOf,
} from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';
import { serveReport } from './testing/reports.js';

const SMALL = {
  ...TINY,
  'physics.nf': 2,
  'search.trials': 2,
  'validation.calibrationStates': 9,
  'validation.times': [0.1, 0.5, 1],
  'validation.lateTime': 2,
};

function pick(page: Page, species: string) {
  return page
    .getByRole('group', { name: 'Species' })
    .getByRole('button', { name: species })
    .click();
}

async function recordsOf(chart: Locator): Promise<Record<string, string>[]> {
  return parse(await download(chart, 'CSV'), { bom: true, columns: true });
}

test('an experiment with quarks shows either species in its views and in its report', async ({
  page,
  scratch,
  serve,
}) => {
  const run = await ektlab(['run', 'smoke-qcd', ...set(SMALL), '--workspace', scratch]);
  expect(run.stdout, run.stderr).toContain('Verdict');
  const workspace = openWorkspace(scratch);
  const [report, stored] = [workspace.validation('smoke-qcd'), workspace.shards('smoke-qcd')];
  workspace.close();
  const place = report.cases.findIndex(({ moments }) => moments.quarkShare.solver[0] === 0);
  const { name, times, moments, profiles } = report.cases[place];
  const { url } = await serve();

  await test.step('the list has N_f', async () => {
    await visit(page, url, {});
    const table = page.getByRole('table', { name: 'Experiments' });
    const column = (await table.getByRole('columnheader').allTextContents()).indexOf('Nf');
    await expect(table.getByRole('cell').nth(column)).toHaveText('2');
  });

  await test.step('a sample has the rates of each species', async () => {
    const [{ family }] = stored;
    const paths = stored
      .filter((shard) => shard.family === family)
      .map(({ path }) => join(scratch, path));
    const shards = await openShards(paths);
    await visit(page, url, { view: 'data', kernel: 'inelastic' });
    for (const [at, species] of ['gluons', 'quarks'].entries()) {
      await pick(page, species);
      const [[sample, [p, drawn]]] = Object.entries(
        await seriesOf(figure(page, `Output, ${family}, ${species}`)),
      );
      const index = Number(sample.split(' ')[1]);
      const [{ inelastic }] = shards.read(index, index + 1);
      expectClose(
        drawn,
        p.map((momentum, i) => momentum ** 3 * inelastic[16 * at + i]),
      );
    }
    shards.close();
  });

  await test.step('the link of a check opens on the species where it is worst', async () => {
    const worst = { case: place, state: name, quantity: 'quarks.number', t: 1 };
    const checks = report.checks.map((check) =>
      check.name === 'momentError' ? { ...check, worst } : check,
    );
    await serveReport(page, { ...report, checks });
    await visit(page, url, { view: 'validation' });
    await page.getByRole('link', { name: `${name}, n of quarks, t = 1` }).click();
    const { mean, error, band, solver } = moments['quarks.number'];
    expect((await seriesOf(figure(page, 'Number density, quarks'))).ensemble).toEqual([
      times,
      mean,
      error,
      band,
    ]);
    expect((await seriesOf(figure(page, 'Residuals of the moments, quarks'))).n[1]).toEqual(
      mean.map((value, i) => (100 * (value - solver[i])) / moments.number.solver[i]),
    );
    await expectAccessible(page);
    await pick(page, 'Gluons');
    await page.reload();
    expect((await seriesOf(figure(page, 'Number density, gluons'))).solver[1]).toEqual(
      moments.number.solver,
    );
    const share = await recordsOf(figure(page, 'Quarks’ share of the energy'));
    expect(share.slice(0, times.length).map((row) => Number(row['quarks’ share']))).toEqual(
      moments.quarkShare.mean,
    );
    expect(share[0]).not.toHaveProperty('species');
  });

  await test.step('a state is tried with a formula for its quarks', async () => {
    const state = { end: '0.05', outside: 'extrapolate', species: 'quarks', quarks: '2*exp(-p)' };
    await visit(page, url, { view: 'try', ...state });
    await page.getByRole('button', { name: 'Evolve' }).click();
    await expect(page.getByRole('alert')).toContainText(
      /quarks' formula gives .* at p = .* at most 1/,
    );
    await page.getByLabel('fq =').fill('0.3*exp(-p)');
    await page.getByRole('button', { name: 'Evolve' }).click();
    await expect(page.getByText(/done in/)).toHaveCount(2, { timeout: 90_000 });
    await page.getByRole('slider', { name: 'Time' }).press('Home');
    const start = await seriesOf(figure(page, 'Distribution at t = 0, quarks'));
    for (const [p, weighted] of [start.ensemble, start.solver])
      expectClose(
        weighted,
        p.map((x) => x ** 2 * 0.3 * Math.exp(-x)),
        1e-6,
      );
    // ∫ d³p/(2π)³ 0.3 exp(−p) = 0.3/π², which 16 nodes give roughly.
    const { solver } = await seriesOf(figure(page, 'Number density, quarks'));
    expectClose([solver[1][0]], [0.3 / Math.PI ** 2], 0.05);
    await page.getByLabel('Ensemble', { exact: true }).selectOption('isotropic');
    await expect(page.getByLabel('fq =')).toHaveCount(0);
  });

  await test.step('the report has the quarks, and its saved files name them', async () => {
    const path = join(scratch, 'report.html');
    await ektlab([
      'export',
      'smoke-qcd',
      '--format',
      'html',
      '--out',
      path,
      '--workspace',
      scratch,
    ]);
    const state = { view: 'ensemble', case: String(place), species: 'quarks', time: '2' };
    await visit(page, pathToFileURL(path).href, state);
    const chart = figure(page, 'Distribution at t = 0.5/T, quarks');
    const { x, frames } = profiles.find(({ quantity }) => quantity === 'quarks.f');
    await expectLine(
      chart,
      1,
      frames[2].members[1].map((f, i) => f * x[i] ** 2),
    );
    expect((await recordsOf(chart))[0]).toMatchObject({ species: 'quarks', flavours: '2' });
    expect((await savedFile(chart, 'SVG')).name).toContain(`flavours-2_${name}_quarks_`);

    await visit(page, pathToFileURL(path).href, { ...state, time: '0', 'f.y': 'log' });
    await expect(figure(page, 'Distribution at t = 0, quarks')).toContainText('at or below zero');
  });
});

test('an event with quarks has their share, and the temperature of its own plasma', async ({
  page,
  scratch,
  serve,
}) => {
  const event = formulaEvent('20*exp(-r^2/8)', squareLattice(8, 8));
  const settings = {
    times: [0.2, 1],
    collisions: 'rta',
    etaOverS: 0.16,
    periodic: true,
    azimuths: 8,
    polarStep: 1,
  } as const;
  const [glue, qcd] = await Promise.all(
    [0, 3].map((nf) => evolveEvent(event, { ...settings, nf }, { workers: 1 })),
  );
  await writeEvent(join(scratch, 'glue.h5'), glue);
  await writeEvent(join(scratch, 'qcd.h5'), qcd);
  await visit(page, (await serve()).url, { view: 'events', run: 'glue' });
  await expect(figure(page, 'Energy density')).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/quarks|flavours|temperature/i);

  await page.getByLabel('Compare with').selectOption('qcd');
  const valuesOf = async (title: string) =>
    (await recordsOf(figure(page, title))).map((row) => Number(Object.values(row)[2]));
  for (const [run, { frames }, degeneracy] of [
    ['glue', glue, 16],
    ['qcd', qcd, 47.5],
  ] as const) {
    const perT4 = (degeneracy * Math.PI ** 2) / 30 / 0.19732698 ** 3;
    expectClose(
      await valuesOf(`Temperature, ${run}`),
      [...frames[1].fluid.e].map((e) => (e / perT4) ** 0.25),
      1e-6,
    );
  }
  expect(await valuesOf('Quarks’ share, qcd')).toEqual([...qcd.frames[1].quarkShare]);
  const shares = await seriesOf(figure(page, 'Quarks’ share of the energy'));
  expect(shares['quarks’ share, qcd'][1]).toEqual(qcd.observables.quarkShare);
  expectClose(shares['equilibrium, N_f = 3'][1], [31.5 / 47.5, 31.5 / 47.5]);
});
