import { expect, type Page } from '@playwright/test';
import { addTrials, writeStudy } from '@ektlab/dashboard/testing';
import { expectLine, figure, seriesOf } from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';
import { serveReport } from './testing/reports.js';

async function open(page: Page, name: string) {
  const link = page.getByRole('navigation').getByRole('link', { name });
  await link.click();
  await expect(link).toHaveAttribute('aria-current', 'page');
}

test('filters, picks and typed text survive other views, another experiment and a reload', async ({
  page,
  scratch,
  serve,
}) => {
  for (const name of ['a', 'b'])
    writeStudy(scratch, name, (store, study) => addTrials(store, study, 5, 9));
  await visit(page, (await serve()).url, { experiment: 'a', view: 'search' });
  const filter = page.getByLabel('Filter', { exact: true });
  const experiment = page.getByLabel('Experiment', { exact: true });
  await page.getByLabel('Pick trial 2').check();
  await filter.fill('state=complete');
  await open(page, 'Loss curves');
  await page.getByLabel('Epochs').fill('2-5');
  await open(page, 'Try a state');
  await page.getByLabel('f =').fill('exp(-2*p)');

  await experiment.selectOption('b');
  await expect(page.getByLabel('f =')).toHaveValue('exp(-2*p)');
  await open(page, 'Search');
  await expect(filter).toHaveValue('');
  await expect(page.getByLabel('Pick trial 2')).not.toBeChecked();

  await page.reload();
  await experiment.selectOption('a');
  await expect(filter).toHaveValue('state=complete');
  await expect(page.getByLabel('Pick trial 2')).toBeChecked();
  await open(page, 'Loss curves');
  await expect(page.getByLabel('Epochs')).toHaveValue('2-5');
  await open(page, 'Try a state');
  await expect(page.getByLabel('f =')).toHaveValue('exp(-2*p)');
});

test('the loss curves say when they show only some picks, and lead to the rest', async ({
  page,
  scratch,
  serve,
}) => {
  writeStudy(scratch, 'many', (store, study) => addTrials(store, study, 28, 3));
  // Every fourth trial is stopped early, so none of these is the best or the worst.
  const picks = [3, 7, 11, 15, 19, 23];
  await visit(page, (await serve()).url, { view: 'search', trials: picks.join() });
  await open(page, 'Loss curves');
  const drawn = async () => Object.keys(await seriesOf(figure(page, 'Learning rate, elastic')));
  await expect(page.getByText('Showing 1 to 6 of the 8 best, worst, picked')).toBeVisible();
  await expect
    .poll(async () => (await drawn()).slice(2))
    .toEqual(picks.slice(0, 4).map((n) => `trial ${n}`));
  await page.getByRole('button', { name: 'Next' }).click();
  await expect.poll(drawn).toEqual(['trial 19', 'trial 23']);
});

test('all states are reached, when there are more than a chart has colours for', async ({
  page,
  show,
  runs,
}) => {
  const report = runs.validation('smoke');
  const [first, last] = report.cases;
  const cases = [...Array(6).fill(first), last].map((one, i) => ({ ...one, name: `state-${i}` }));
  await serveReport(page, { ...report, cases });
  await show({ experiment: 'smoke', view: 'validation', check: 'speedUp', 'time.x': 'linear' });
  await expect(figure(page, 'Number density, 6 of 7 states')).toBeVisible();
  await page.getByRole('button', { name: 'Next' }).click();
  const chart = figure(page, 'Number density, 1 of 7 states');
  await expect(chart.getByRole('listitem').first()).toHaveText('state-6');
  await expectLine(chart, 0, last.moments.number.mean);
});
