import { openWorkspace } from '@ektlab/workspace';
import { expect } from '@playwright/test';
import { ektlab, ektlabJson } from '../testing/ektlab.js';
import { set } from '../testing/runs.js';
import { expectAccessible, expectClose, figure, seriesOf } from './testing/charts.js';
import { settled, test, visit } from './testing/fixtures.js';

const SMALL = {
  'data.samples': 36,
  'data.events': 4096,
  'data.transportEvents': 0,
  'search.trials': 2,
  'ensemble.epochs': 2,
  'validation.states': 2,
  'validation.transportCells': 6,
  'validation.events': 1024,
  // The view opens on the first check that failed, which is to be one of the event.
  'validation.thresholds.plOverEError': 'off',
  'validation.thresholds.expandingEnergyError': 'off',
  'validation.thresholds.numberError': 'off',
  'validation.thresholds.pressureError': 'off',
};

test('every view shows a closure, and Validation has its events', async ({
  page,
  scratch,
  serve,
}) => {
  test.slow();
  const { stdout } = await ektlab(['run', 'smoke-closure', ...set(SMALL), '--workspace', scratch]);
  expect(stdout).toContain('Verdict');
  const workspace = openWorkspace(scratch);
  const [event] = workspace.validation('smoke-closure').events;
  workspace.close();

  await visit(page, (await serve()).url, { experiment: 'smoke-closure' });
  const open = async (name) => {
    await page.getByRole('navigation').getByRole('link', { name }).click();
    await settled(page);
    await expect(page.getByRole('alert')).toHaveCount(0);
  };
  for (const name of ['Search', 'Loss curves', 'Ensemble spread', 'Compare']) await open(name);

  await open('Data');
  const samples = Object.values(await seriesOf(figure(page, 'Input, evolutions')));
  expect(samples).toHaveLength(5);
  for (const [, energies] of samples) {
    expect(Math.min(...energies)).toBeLessThan(1.0001);
    expect(Math.max(...energies)).toBeGreaterThan(0.9999);
  }
  await expectAccessible(page);

  await open('Validation');
  // It has learned from no cell that flows, so it fails on the event, and the view opens there.
  await expect(page.getByRole('row', { name: /error of the transverse energy/ })).toContainText(
    'failed',
  );
  await expect(figure(page, /^Transverse energy/)).toBeVisible();
  await page.getByRole('button', { name: 'All states' }).click();
  await expect(figure(page, 'Band coverage')).toBeVisible();
  await page.getByRole('button', { name: 'Transport' }).click();
  const { surrogate, rta, solver } = await seriesOf(figure(page, /^Transverse energy/));
  expect({ model: surrogate[1], rta: rta[1], solver: solver[1] }).toEqual(
    event.observables.transverseEnergy,
  );
  await expectAccessible(page);
});

test('the pretrained closure can be tried, and shows its moments but no f', async ({
  page,
  serve,
}) => {
  const formula = '1.2/(exp(p)-1)';
  await visit(page, (await serve()).url, { view: 'try', ensemble: 'closure', end: '0.2', formula });
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByText(/done in/)).toHaveCount(2, { timeout: 90_000 });
  const { ensemble, solver } = await seriesOf(figure(page, 'Number density'));
  const state = ['--f', formula, '--times', ensemble[0].join()];
  const { moments } = await ektlabJson(['evolve', '--model', 'closure', ...state]);
  expectClose(ensemble[1], moments.number, 1e-6);
  expectClose(solver[1], moments.number, 0.03);
  await expect(figure(page, /^Distribution at/)).toHaveCount(0);
});

for (const ensemble of ['closure', 'closure-qcd']) {
  test(`an empty workspace shows the front of ${ensemble}, and leads to its study`, async ({
    page,
    serve,
  }) => {
    await visit(page, (await serve()).url, {});
    const series = await seriesOf(figure(page, new RegExp(`^${ensemble}: \\d+ trials`)));
    const [[time], [error]] = series['first member'];
    const [times, errors] = series['Pareto front'];
    expect(times.length).toBeGreaterThan(0);
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    // The front has a trial that is at least as quick and as accurate as the pick.
    expect(times.some((own, at) => own <= time && errors[at] <= error)).toBe(true);
    await expectAccessible(page);

    await page.getByRole('link', { name: `Open the study of ${ensemble}`, exact: true }).click();
    await settled(page);
    const { picked } = await seriesOf(figure(page, 'Evolution error against time'));
    expect(picked.slice(0, 2)).toEqual([[time], [error]]);
    for (const name of ['Experiments', 'Data', 'Loss curves', 'Ensemble spread', 'Validation']) {
      await page.getByRole('navigation').getByRole('link', { name }).click();
      await settled(page);
      await expect(page.getByRole('alert')).toHaveCount(0);
    }
    await expect(page.getByText('λ = 2, 3.2, 5, 7.1, 10, 14, 20')).toBeVisible();
    await page.getByRole('button', { name: 'Transport' }).click();
    const events = page.getByRole('table', { name: 'Events' });
    await events
      .getByRole('button', { name: /dilute slab/ })
      .first()
      .click();
    await expect(page.getByRole('combobox', { name: 'Event' })).toHaveValue(/dilute slab/);
    await expectAccessible(page);
  });
}
