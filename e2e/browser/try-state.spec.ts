import { readdirSync } from 'node:fs';
import { expect } from '@playwright/test';
import { ektlabJson } from '../testing/ektlab.js';
import {
  download,
  expectAccessible,
  expectClose,
  expectNoSidewaysScroll,
  figure,
  seriesOf,
} from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';

const FORMULA = '0.5*exp(-(p-2.5)^2/2)';

test('a pretrained ensemble evolves a formula beside the solver, in an empty workspace', async ({
  page,
  scratch,
  serve,
}) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await visit(page, (await serve()).url, { view: 'try' });
  await page.getByLabel('Until t (1/Q)').fill('0.5');
  await page.getByLabel('f =').fill(FORMULA);
  await page.keyboard.press('Enter');
  await expect(page.getByText(/done in/)).toHaveCount(2, { timeout: 90_000 });

  const { ensemble, solver } = await seriesOf(figure(page, 'Number density'));
  const { moments } = await ektlabJson([
    'evolve',
    '--f',
    FORMULA,
    '--model',
    'isotropic',
    '--times',
    ensemble[0].join(),
  ]);
  expectClose(ensemble[1], moments.number, 1e-6);
  expectClose(solver[1], moments.number, 0.02);
  expect(solver[1]).not.toEqual(ensemble[1]);

  expectClose(
    (await seriesOf(figure(page, 'Residuals of the moments'))).n[1],
    ensemble[1].map((value, i) => 100 * (value / solver[1][i] - 1)),
    1e-9,
  );
  const last = await seriesOf(figure(page, /^Distribution at/));
  expectClose(
    (await seriesOf(figure(page, /^Residual: /))).ensemble[1],
    last.ensemble[1].map((value, i) => value - last.solver[1][i]),
  );

  await page.getByRole('slider', { name: 'Time' }).press('Home');
  const [p, weighted] = (await seriesOf(figure(page, 'Distribution at t = 0'))).solver;
  expectClose(
    weighted,
    p.map((x) => x ** 2 * 0.5 * Math.exp(-((x - 2.5) ** 2) / 2)),
    1e-6,
  );
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
  expect(readdirSync(scratch)).toEqual([]);
});

test('a state outside the range is refused, until it is to be extrapolated', async ({
  page,
  serve,
}) => {
  const state = { ensemble: 'closure', end: '0.01', formula: '0.02*exp(-(p-8)^2/2)' };
  await visit(page, (await serve()).url, { view: 'try', ...state });
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByRole('alert')).toContainText("outside the model's training range");
  await expect(page.getByRole('alert')).toContainText('“Outside its range: extrapolate” goes on');
  await expect(page.getByRole('alert')).not.toContainText('--');

  await page.getByLabel('Outside its range').selectOption('extrapolate');
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByText(/Warning: .*outside the model's training range/)).toBeVisible();
  await expect(page.getByText(/done in/).first()).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a bad formula is explained, and a long evolution can be cancelled', async ({
  page,
  show,
}) => {
  await show({
    view: 'try',
    experiment: 'smoke-anisotropic',
    end: '1000',
    outside: 'extrapolate',
    formula: 'exp(-<b>q)',
  });
  await expect(page.getByLabel('Ensemble', { exact: true })).toHaveValue(
    'experiment smoke-anisotropic',
  );
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByRole('alert')).toContainText('exp(-<b>q)');

  await page.getByLabel('f =').fill('exp(-sqrt(px^2+py^2+3*pz^2))');
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(figure(page, /^Distribution at/)).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Cancelled.')).toBeVisible();
  await expect(page.getByText(/stopped at \d+%/).first()).toBeVisible();
});

test('a result keeps the names of its own settings when the form moves on', async ({
  page,
  show,
  runs,
}) => {
  const formula = '1.2/(exp(p)-1)';
  const { physics } = runs.experiment('smoke').config;
  await show({ view: 'try', experiment: 'smoke', end: '0.01', formula, outside: 'extrapolate' });
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByText(/done in/)).toHaveCount(2, { timeout: 90_000 });
  const facts = [formula, 'smoke', `${physics.lambda}`, '32', 'static'];
  await expect(page.getByRole('definition')).toHaveText(facts);
  await expect(page.getByText('The settings have changed.')).toHaveCount(0);

  await page.getByLabel('Experiment', { exact: true }).selectOption('broken');
  await expect(page.getByText('The settings have changed.')).toBeVisible();
  await expect(page.getByLabel('f =')).toHaveValue(formula);
  for (const name of ['Experiments', 'Try a state'])
    await page.getByRole('navigation').getByRole('link', { name }).click();
  await expect(page.getByRole('definition')).toHaveText(facts);
  const [, row] = (await download(figure(page, 'Number density'), 'CSV')).split('\r\n');
  expect(row).toContain(facts.join());
});

test('a refusal names the controls of the page, and no flag or folder', async ({ page, serve }) => {
  await visit(page, (await serve()).url, { view: 'try', formula: 'exp(-sqrt(p^2+3*pz^2))' });
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByRole('alert')).toContainText(
    'the model “isotropic” is isotropic. Choose an anisotropic one under “Ensemble”.',
  );
});
