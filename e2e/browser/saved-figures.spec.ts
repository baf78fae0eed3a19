import { expect } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { addTrials, writeStudy } from '@ektlab/dashboard/testing';
import { expectLine, figure, readAxis, savedFile, seriesOf } from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';
import { serveReport } from './testing/reports.js';
import { drawingOffset, drawnByLibrsvg } from './testing/second-renderer.js';

const WHITE = [255, 255, 255];

function recordsOf(csv: string): Record<string, string>[] {
  return parse(csv, { bom: true, columns: true });
}

test('saved files name their experiment, state and time, inside and in their names', async ({
  page,
  show,
  runs,
}) => {
  const { name, times } = runs.validation('smoke').cases[1];
  await show({ experiment: 'smoke', view: 'validation', case: '1', part: 'profiles', time: '2' });
  const chart = figure(page, /^Residual: /);
  const [csv, svg] = [await savedFile(chart, 'CSV'), await savedFile(chart, 'SVG')];
  const stem = `smoke_${name}_t-${Number(times[2].toPrecision(6))}_residual-ensemble-less-solver`;
  expect([csv.name, svg.name]).toEqual([`${stem}.csv`, `${stem}.svg`]);
  expect(svg.text).toContain(`experiment: smoke · state: ${name} · t (1/T): ${times[2]}`);
  const records = recordsOf(csv.text);
  expect(records[0].notes).toContain('Error: ± jackknife error.');
  for (const record of [records[0], records.at(-1)])
    expect(record).toMatchObject({ experiment: 'smoke', state: name, 't (1/T)': `${times[2]}` });
});

test('a range of epochs is saved as it is shown, and librsvg draws its curve and all its text', async ({
  page,
  scratch,
  serve,
}) => {
  writeStudy(scratch, 'long', (store, study) => addTrials(store, study, 1, 3000));
  await page.setViewportSize({ width: 390, height: 800 });
  await visit(page, (await serve()).url, { view: 'loss', epochs: '10-40' });
  const epochs = Array.from({ length: 31 }, (_, i) => 10 + i);
  const all = figure(page, 'All trials, elastic');
  await expect(all.locator('[data-mark=line] path')).toHaveCount(1);
  expect((await seriesOf(all))['trial 0'][0]).toEqual(epochs);

  const chart = figure(page, 'Best and worst trials, elastic');
  const [x, y] = (await seriesOf(chart))['trial 0 (best), validation'];
  expect(x).toEqual(epochs);
  expect(y[0] / y[10]).toBeCloseTo((1 + 30 / 10 ** 2) / (1 + 30 / 20 ** 2), 14);
  const { name, text } = await savedFile(chart, 'SVG');
  expect(name).toBe('long_search_10-to-40_best-and-worst-trials-elastic.svg');
  expect(text.replace(/<[^>]*>/g, '')).toContain('on held-out and on training data.');

  const pixels = await drawnByLibrsvg(page, text);
  const [toX, toY] = [await readAxis(chart, 'x'), await readAxis(chart, 'y')];
  const [left, top] = drawingOffset(text);
  const blueness = (i: number, below: number) => {
    const [red, , blue] = pixels.at(left + toX(x[i]), top + toY(y[i]) + below);
    return blue - red;
  };
  for (const i of [3, 12, 27]) {
    expect(blueness(i, 0)).toBeGreaterThan(80);
    expect(blueness(i, -10)).toBeLessThan(10);
  }
  const rim = [
    ...Array.from({ length: pixels.height }, (_, row) => pixels.at(pixels.width - 2, row)),
    ...Array.from({ length: pixels.width }, (_, column) => pixels.at(column, pixels.height - 2)),
  ];
  expect(new Set(rim.map(String))).toEqual(new Set([String(WHITE)]));
});

test('a superscript stays raised in a saved legend, and in a CSV', async ({ page, show, runs }) => {
  const report = runs.validation('smoke');
  await serveReport(page, { ...report, cases: [{ ...report.cases[0], name: 'Re^{−1} > 1' }] });
  await show({ experiment: 'smoke', view: 'validation', check: 'speedUp' });
  const chart = figure(page, 'Number density, 1 state');
  expect(Object.keys(await seriesOf(chart))).toContain('Re⁻¹ > 1');

  // The same legend is drawn with its exponent alone in red, and then with its base alone.
  const { text } = await savedFile(chart, 'SVG');
  const lowestRed = async (part: string) => {
    const pixels = await drawnByLibrsvg(
      page,
      text.replaceAll(`>${part}<`, ` fill="#f00">${part}<`),
    );
    return [...Array(pixels.height).keys()].findLast((row) =>
      [...Array(pixels.width).keys()].some((column) => {
        const [red, green] = pixels.at(column, row);
        return red - green > 80;
      }),
    );
  };
  expect(await lowestRed('−1')).toBeLessThanOrEqual((await lowestRed('Re')) - 3);
});

test('librsvg keeps the cells of a saved map apart', async ({ page, show }) => {
  await page.route('**/samples/*', async (route) => {
    const [family] = await (await route.fetch()).json();
    const samples = [{ ...family.samples[0], angular: [-1, 1] }];
    await route.fulfill({ json: [{ ...family, cosTheta: [-0.5, 0.5], phi: [0], samples }] });
  });
  await show({ experiment: 'smoke', view: 'data' });
  const chart = figure(page, /^Directions, /);
  const { text } = await savedFile(chart, 'SVG');
  const pixels = await drawnByLibrsvg(page, text);
  const [toX, toY] = [await readAxis(chart, 'x'), await readAxis(chart, 'y')];
  const [left, top] = drawingOffset(text);
  const colorAt = (cosTheta: number) => pixels.at(left + toX(3), top + toY(cosTheta));
  expect(colorAt(0.05)).toEqual(colorAt(0.8));
  expect(colorAt(-0.05)).toEqual(colorAt(-0.8));

  // The colour bar is a picture, and its ends have the colours of the two extreme cells.
  const bar = Number(await chart.locator('[data-mark=color-bar] image').getAttribute('x'));
  for (const side of [-1, 1]) {
    const end = pixels.at(left + bar + 5, top + toY(0.98 * side));
    end.forEach((value, i) => expect(Math.abs(value - colorAt(side / 2)[i])).toBeLessThan(15));
  }
  expect(colorAt(0.5)).not.toEqual(colorAt(-0.5));
});

test('a wide band leaves the curves a third of the axis, and the legend names it', async ({
  page,
  show,
  runs,
}) => {
  const report = runs.validation('smoke');
  const [first] = report.cases;
  const number = { ...first.moments.number, band: first.times.map(() => 1000) };
  await serveReport(page, {
    ...report,
    cases: [{ ...first, moments: { ...first.moments, number } }],
  });
  await show({
    experiment: 'smoke',
    view: 'validation',
    check: 'speedUp',
    part: 'moments',
    'time.x': 'linear',
  });
  const chart = figure(page, 'Number density');
  await expectLine(chart, 1, number.solver);
  const heights = [...number.solver, ...number.mean].map(await readAxis(chart, 'y'));
  const frame = await chart.locator('[data-mark=frame]').boundingBox();
  expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(0.28 * frame.height);
  await expect(chart.getByRole('listitem')).toContainText([
    'calibrated 95% band',
    'jackknife error',
  ]);
  await expect(chart).toContainText('cuts off the shade');
  expect((await seriesOf(chart)).ensemble[3]).toEqual(number.band);
});
