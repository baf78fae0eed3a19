import { readFile } from 'node:fs/promises';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Locator, type Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';

export function figure(page: Page, name: string | RegExp): Locator {
  return page.getByRole('figure', { name, exact: true });
}

export async function savedFile(chart: Locator, format: 'SVG' | 'CSV') {
  const started = chart.page().waitForEvent('download');
  await chart.getByRole('button', { name: `Download ${format}` }).click();
  const file = await started;
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
}

export async function download(chart: Locator, format: 'SVG' | 'CSV'): Promise<string> {
  return (await savedFile(chart, format)).text;
}

/** A chart's CSV: for each series, its columns from x on, without those of the caption. */
export async function seriesOf(chart: Locator): Promise<Record<string, number[][]>> {
  const [headings, ...rows]: string[][] = parse(await download(chart, 'CSV'), { bom: true });
  const isMap = (await chart.locator('[data-mark=color-bar]').count()) > 0;
  const end = headings.findIndex(
    (heading, column) => column > (isMap ? 3 : 2) && !/^(value|error|band|point)$/.test(heading),
  );
  const series: Record<string, number[][]> = {};
  for (const [name, ...cells] of rows.filter((row) => row[1]).map((row) => row.slice(0, end))) {
    series[name] ??= cells.map(() => []);
    cells.forEach((cell, column) => series[name][column].push(Number(cell)));
  }
  return series;
}

export function expectClose(
  actual: readonly number[],
  expected: readonly number[],
  tolerance = 1e-12,
) {
  const scale = Math.max(...expected.map(Math.abs));
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...actual.map((value, i) => Math.abs(value - expected[i])))).toBeLessThanOrEqual(
    tolerance * scale,
  );
}

/** The pixel of a value as a reader would find it: by the tick labels on an axis. */
export async function readAxis(chart: Locator, axis: 'x' | 'y') {
  const log = (await chart.getByRole('button', { name: `log ${axis}`, pressed: true }).count()) > 0;
  const stretch = log ? Math.log : Number;
  const ticks = await chart
    .locator(`[data-ticks=${axis}] text`)
    .evaluateAll(
      (all, name) =>
        all.map((text) => [
          [...text.children].map((part) => part.textContent).join('^'),
          text.getAttribute(name),
        ]),
      axis,
    );
  const [first, last] = [ticks[0], ticks[ticks.length - 1]].map(([label, pixel]) => ({
    value: stretch(Number(label.replaceAll('−', '-').replace(/^10\^/, '1e').replace('×10^', 'e'))),
    pixel: Number(pixel),
  }));
  return (value: number) =>
    first.pixel +
    ((stretch(value) - first.value) / (last.value - first.value)) * (last.pixel - first.pixel);
}

/** Holds a drawn line against values, by the vertical axis. */
export async function expectLine(chart: Locator, place: number, values: readonly number[]) {
  const pixelOf = await readAxis(chart, 'y');
  const path = await chart.locator('[data-mark=line] path').nth(place).getAttribute('d');
  const drawn = [...String(path).matchAll(/,([-\d.e]+)/g)].map(([, pixel]) => Number(pixel));
  expectClose(drawn, values.map(pixelOf), 1e-3);
}

export async function expectAccessible(page: Page) {
  // The tests run the rules in the page itself, which has no frames.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
  ).toEqual([]);
}

export async function expectNoSidewaysScroll(page: Page) {
  await expect
    .poll(() =>
      page.evaluate(
        () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
      ),
    )
    .toBe(0);
}
