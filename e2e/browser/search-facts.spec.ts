import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addTrials, writeStudy } from '@ektlab/dashboard/testing';
import { lockExperiment, openStore } from '@ektlab/workspace';
import { expect, type Locator } from '@playwright/test';
import { ektlabJson } from '../testing/ektlab.js';
import { expectAccessible, expectLine, figure, seriesOf } from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';

/**
 * Reads a contour as a reader would: finds each point by the tick labels, and looks up the colour
 * there on the colour bar. Gives how far up the bar each lies, from 0 to 1.
 */
function paintedShares(
  chart: Locator,
  points: Record<'x' | 'y', { values: number[]; log: boolean }>,
) {
  return chart.locator('svg.drawing').evaluate(async (drawing, axes) => {
    const [across, up] = (['x', 'y'] as const).map((name) => {
      const stretch = axes[name].log ? Math.log : Number;
      const ticks = [...drawing.querySelectorAll(`[data-ticks=${name}] text`)].map((text) => {
        const label = [...text.children].map((part) => part.textContent).join('^');
        const value = label.replaceAll('−', '-').replace(/^10\^/, '1e').replace('×10^', 'e');
        return [stretch(Number(value)), Number(text.getAttribute(name))];
      });
      const [[low, from], [high, to]] = [ticks[0], ticks.at(-1)];
      return axes[name].values.map((v) => from + ((stretch(v) - low) / (high - low)) * (to - from));
    });
    const bar = new Image();
    bar.src = drawing.querySelector('[data-mark=color-bar] image').getAttribute('href');
    await bar.decode();
    const canvas = new OffscreenCanvas(1, bar.height).getContext('2d');
    canvas.drawImage(bar, 0, 0);
    const steps = canvas.getImageData(0, 0, 1, bar.height).data;
    const bands = [...drawing.querySelectorAll<SVGPathElement>('[data-mark=contour] path')];
    return across.map((x, at) => {
      const band = bands.findLast((path) => path.isPointInFill(new DOMPoint(x, up[at])));
      const colour = getComputedStyle(band).fill.match(/\d+/g).map(Number);
      const distances = Array.from({ length: bar.height }, (_, row) =>
        Math.hypot(...colour.map((part, channel) => part - steps[4 * row + channel])),
      );
      return 1 - distances.indexOf(Math.min(...distances)) / (bar.height - 1);
    });
  }, points);
}

test('the contour has the colour of its value at every point, on log and linear axes', async ({
  page,
  scratch,
  serve,
}) => {
  writeStudy(scratch, 'valley', (store, study) => addTrials(store, study, 80, 2));
  const { url } = await serve();
  for (const [slice, against] of [
    ['learningRate', 'layers'],
    ['weightDecay', 'learningRate'],
    ['width', 'learningRate'],
  ]) {
    await visit(page, url, { experiment: 'valley', view: 'search', slice, against });
    const contour = figure(page, 'Contour');
    await expect(contour.getByLabel('Second parameter')).toHaveValue(against);
    const [x, y, losses] = (await seriesOf(contour)).smoothed;
    const isLog = (name: string) => ['learningRate', 'width'].includes(name);
    const painted = await paintedShares(contour, {
      x: { values: x, log: isLog(slice) },
      y: { values: y, log: isLog(against) },
    });
    const [low, high] = [Math.min(...losses), Math.max(...losses)];
    const misses = losses.map((loss, at) =>
      Math.abs(painted[at] - Math.log(loss / low) / Math.log(high / low)),
    );
    // Each of the 12 bands has the colour of its middle.
    expect(Math.max(...misses)).toBeLessThan(0.5 / 12 + 0.015);
  }
});

test('a trial whose run was killed is interrupted, and more than six picks are all within reach', async ({
  page,
  scratch,
  serve,
}) => {
  writeStudy(scratch, 'killed', (store, study) => {
    addTrials(store, study, 8, 2);
    store.startTrial({
      studyId: study.id,
      number: 8,
      params: {},
      distributions: {},
      attributes: {},
    });
  });
  const store = openStore(scratch);
  // A kill leaves a fresh heartbeat and a free lock.
  lockExperiment(scratch, 'killed').release();
  store.setHeartbeat(1, Date.now());
  store.close();
  await visit(page, (await serve()).url, { view: 'search', trials: '0,1,2,3,4,5,6,8' });
  await expect(page.locator('.readings')).toContainText('Running0Interrupted1');
  await expect(page.getByRole('checkbox', { checked: true })).toHaveCount(8);
  await expect(page.getByText('Showing 1 to 6 of the 8 picked trials.')).toBeVisible();
  await page.getByRole('button', { name: 'Next' }).click();
  const picked = page.getByRole('table', { name: 'Picked trials' });
  await expect(picked.getByRole('columnheader')).toHaveText(['Field', 'Trial 6', 'Trial 8']);
  await expect(picked.getByRole('row', { name: /^State/ })).toHaveText(/complete.*interrupted/);
});

const PROGRAM = `
const trial = Number(process.env.EKTLAB_TRIAL);
if (trial === 2) throw new RangeError('no data\\nin the last fold');
const metrics = { 'has converged': trial === 1, 'stop reason': trial ? 'flat' : 'out of time' };
console.log(JSON.stringify({ value: trial, 'val acc': trial / 2, ...metrics }));
`;

test('a program’s text and true/false metrics filter its trials, and a failure shows whole', async ({
  page,
  scratch,
  serve,
}) => {
  const file = join(scratch, 'net.yaml');
  const search = { trials: 3, space: { rate: { float: [0.1, 1] } } };
  writeFileSync(file, JSON.stringify({ command: [process.execPath, '-e', PROGRAM], search }));
  await ektlabJson(['tune', file, '--workers', '1', '--workspace', scratch]);
  await visit(page, (await serve()).url, { view: 'search', trials: '2' });

  const rows = page.getByRole('table', { name: 'Trials', exact: true }).locator('tbody tr');
  for (const [filter, row] of [
    ['has converged=true', /^1.*0\.5trueflat/],
    ['stop reason=out of time', /^0.*0falseout of time/],
    ['val acc>0.1', /^1/],
    ['"last fold"', /^2.*RangeError: no data/],
  ] as const) {
    await page.getByLabel('Filter').fill(filter);
    await expect(rows).toHaveText([row]);
  }
  await expect(page.getByRole('group', { name: 'Error of trial 2', exact: true })).toContainText(
    /RangeError: no data\s+in the last fold\s+at /,
  );
  await expectAccessible(page);
});

test('refinement gives the error of the round that was kept, and marks it', async ({
  page,
  scratch,
  serve,
}) => {
  const errors = [0.04, 0.01, 0.02];
  const store = openStore(scratch);
  const config = { refine: { labels: 60, rounds: 2 } };
  const { id } = store.beginRun({ name: 'refined', version: '0.1.0', config }, ['refine']);
  const rounds = errors.map((error, round) => ({ round, labels: 30 * round, error }));
  store.updateStage(id, 'refine', { state: 'complete', result: { rounds } });
  store.close();
  await visit(page, (await serve()).url, { view: 'refinement' });

  await expect(page.locator('.readings')).toContainText('Error now0.01Round kept1, with 30 labels');
  await expect(page.getByRole('table', { name: 'Rounds' }).locator('td:last-child')).toHaveText([
    '',
    'kept',
    'discarded',
  ]);
  const chart = figure(page, 'Error against labels spent');
  await expectLine(chart, 0, errors);
  const centres = await chart
    .locator('[data-mark=dot] circle')
    .evaluateAll((all) => all.map((dot) => ['cx', 'cy'].map((key) => dot.getAttribute(key))));
  expect(centres.slice(3)).toEqual([centres[1]]);
});
