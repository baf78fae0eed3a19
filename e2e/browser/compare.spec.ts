import { addTrials, writeStudy } from '@ektlab/dashboard/testing';
import { deleteExperiment, openWorkspace } from '@ektlab/workspace';
import { expect } from '@playwright/test';
import { ektlabJson } from '../testing/ektlab.js';
import {
  expectAccessible,
  expectClose,
  expectLine,
  expectNoSidewaysScroll,
  figure,
  seriesOf,
} from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';

test('compared experiments show what `compare` prints, with their curves laid over each other', async ({
  page,
  show,
  runs,
}) => {
  const names = ['smoke', 'smoke-anisotropic', 'broken'];
  const compared = await ektlabJson(['compare', ...names, '--workspace', runs.folder]);
  await show({ experiment: 'smoke', view: 'compare' });
  await page.getByLabel('Compare broken').check();
  await page.getByRole('navigation').getByRole('link', { name: 'Data' }).click();
  await page.getByRole('navigation').getByRole('link', { name: 'Compare' }).click();

  const fields = page.getByRole('table', { name: 'Fields that differ' });
  await expect(fields.getByRole('columnheader')).toHaveText(['Field', ...names]);
  await expect(fields.locator('td:first-child')).toHaveText(Object.keys(compared[0].differences));
  await expect(fields.getByRole('row', { name: /^model\.family/ })).toHaveText(
    'model.familystructuredstructuredpaper',
  );
  await expect(page.getByRole('row', { name: /^verdict/ })).toHaveText(/passed.*failed.*failed/);

  await expect(figure(page, 'Best trials, elastic').locator('[data-mark=line] path')).toHaveCount(
    6,
  );
  const history = await seriesOf(figure(page, 'Best so far, elastic'));
  const curves = await seriesOf(figure(page, 'Best trials, elastic'));
  for (const name of names) {
    const [{ id, bestLoss, finished }] = runs.experiment(name).studies;
    const best = runs.store.trials(id).find(({ values }) => values?.[0] === bestLoss);
    expect([history[name][0].at(-1), history[name][1].at(-1)]).toEqual([finished - 1, bestLoss]);
    expect(curves[`${name}, trial ${best.number}, validation`][1]).toEqual(
      runs.store.epochs(best.id).map(({ validationLoss }) => validationLoss),
    );
  }

  const figures = await seriesOf(figure(page, 'Errors against the solver'));
  const overTime = Object.entries(await seriesOf(figure(page, 'Error of the moments over time')));
  for (const {
    name,
    figures: { momentError },
  } of compared.slice(0, 2)) {
    expect(figures[name][0]).toContain(momentError);
    const errors = overTime.flatMap(([key, [, y]]) => (key.startsWith(`${name},`) ? y : []));
    // The report's curves are rounded, and the error is a small difference of two of them.
    expectClose([Math.max(...errors)], [momentError], 1e-4);
  }
  await expectAccessible(page);
});

/** An experiment whose trials have these losses, each after an epoch at twice as much. */
function writeLosses(folder: string, name: string, losses: number[], fields: object) {
  writeStudy(
    folder,
    name,
    (store, { id: studyId }) => {
      losses.forEach((loss, number) => {
        const trial = store.startTrial({
          studyId,
          number,
          params: {},
          distributions: {},
          attributes: {},
        });
        for (const epoch of [1, 2]) store.recordReport(trial, epoch, (3 - epoch) * loss);
        store.finishTrial(trial, { state: 'complete', values: [loss] });
      });
    },
    fields,
  );
}

test('a link keeps to its experiments after a delete, and a default is no difference', async ({
  page,
  scratch,
  serve,
}) => {
  writeLosses(scratch, 'plain', [1], { grid: { shape: 32 } });
  writeLosses(scratch, 'given', [1], { grid: { shape: '32', pmin: 0.01, pmax: 20 } });
  writeLosses(scratch, 'gone', [1], { grid: { shape: 32 } });
  await visit(page, (await serve()).url, { experiment: 'given', view: 'compare' });
  const fields = page.getByRole('table', { name: 'Fields that differ' });
  await page.getByLabel('Compare gone').check();
  await expect(fields.getByRole('row')).toHaveText(['Fieldplaingivengone', 'grid.pmax152015']);
  // A search of one trial has no line to show.
  await expect(figure(page, 'Best so far, elastic').locator('[data-mark=dot] circle')).toHaveCount(
    3,
  );

  const workspace = openWorkspace(scratch);
  const { id } = workspace.experiment('gone');
  deleteExperiment(workspace, 'gone');
  writeLosses(scratch, 'unrelated', [1], {});
  expect(workspace.experiment('unrelated').id).toBe(id);
  workspace.close();
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('There is no experiment “gone”');
  await expect(fields.getByRole('columnheader')).toHaveText(['Field', 'plain', 'given']);
});

test('experiments that differ only in their seed get their mean and spread', async ({
  page,
  scratch,
  serve,
}) => {
  const losses = { a: [9, 5, 6, 1], b: [12, 7, 4], c: [15, 9, 3, 8], other: [99, 98, 97] };
  Object.entries(losses).forEach(([name, values], seed) =>
    writeLosses(scratch, name, values, { seed, physics: { lambda: name === 'other' ? 5 : 10 } }),
  );
  await visit(page, (await serve()).url, { view: 'compare', compare: 'a,b,c,other' });

  // The best so far are (9, 12, 15), (5, 7, 9) and (5, 4, 3). Not all have a fourth trial.
  const chart = figure(page, 'Mean best so far, elastic');
  expect(await seriesOf(chart)).toEqual({
    'a and 2 more, mean of 3 seeds': [
      [0, 1, 2],
      [12, 7, 4],
      [3, 2, 1],
    ],
  });
  await expectLine(chart, 0, [12, 7, 4]);
  const heights = async (mark: string) => {
    const path = await chart.locator(`[data-mark=${mark}] path`).first().getAttribute('d');
    return [...path.matchAll(/,([-\d.e]+)/g)].map(([, pixel]) => Number(pixel));
  };
  const [line, band] = [await heights('line'), await heights('area')];
  const pixelOf = (value) =>
    line[0] + ((line[2] - line[0]) * Math.log(value / 12)) / Math.log(4 / 12);
  // The band's edges at the middle trial, which no frame cuts.
  expectClose(
    [band[1], band[4]].sort((a, b) => a - b),
    [9, 5].map(pixelOf),
    1e-3,
  );

  await expectLine(figure(page, 'Mean of the best trials, elastic'), 0, [16 / 3, 8 / 3]);
  await expect(page.getByRole('row', { name: /^best trial/ })).toContainText('2.67 ± 1.5');
  await expectAccessible(page);
});

test('six experiments can be read at 1280 pixels and on a phone, and a seventh is a click away', async ({
  page,
  scratch,
  serve,
}) => {
  const names = Array.from({ length: 7 }, (_, at) => `structured-anisotropic-lambda-${at}`);
  names.forEach((name, at) =>
    writeStudy(scratch, name, (store, study) => addTrials(store, study, 3, 2), {
      search: { space: { learningRate: { float: [1e-4, 0.01 + at], log: true } } },
      validation: { expandingCalibrationStates: at, times: [0.03, 0.1, 0.3, 1, 2, 4, 8 + at] },
    }),
  );
  await visit(page, (await serve()).url, { view: 'compare', compare: names.join() });
  const fields = page.getByRole('table', { name: 'Fields that differ' });
  await expect(fields.getByRole('columnheader')).toHaveText(['Field', ...names.slice(0, 6)]);
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 800 });
    await expectNoSidewaysScroll(page);
    const values = await fields
      .locator('[data-of] > div')
      .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().toJSON()));
    expect(values).toHaveLength(3 * 6);
    for (const box of values) {
      expect(box.right).toBeLessThan(width);
      expect(box.width).toBeGreaterThan(120);
    }
  }
  await expect(page.getByText('Showing 1 to 6 of the 7 ticked experiments.')).toBeVisible();
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(fields.getByRole('columnheader')).toHaveText(['Field', names[6]]);
});
