import { join } from 'node:path';
import { formulaEvent, writeEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { slicedLattice, squareLattice } from '@ektlab/transport';
import { expect } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { expectAccessible, expectClose, figure, savedFile, seriesOf } from './testing/charts.js';
import { expectPainted } from './testing/events.js';
import { test, visit } from './testing/fixtures.js';

const PLACES = [-4, -3, -2, -1, 0, 1, 2, 3];
const ETAS = [-1, -0.5, 0, 0.5, 1];

/** A tilted lump, whose peak of 1 is at x = 0, y = 1 and η = 0. */
const LUMP = 'exp(-(x-2*eta)^2/4-(y-1)^2/6-eta^2)';

function lump(x: number, y: number, eta: number): number {
  return Math.exp(-((x - 2 * eta) ** 2) / 4 - (y - 1) ** 2 / 6 - eta ** 2);
}

test('an event on slices has a slider for η, maps in the x-η plane and profiles, also as means', async ({
  page,
  scratch,
  serve,
}) => {
  const lattice = slicedLattice(squareLattice(8, 8), 2.5, 5);
  const coarse = { fixedGrid: true, azimuths: 8, polarStep: 1 };
  const settings = { times: [0.2, 0.4], collisions: 'none', ...coarse } as const;
  const results = [];
  for (const peak of [10, 30]) {
    const event = formulaEvent(`${peak}*${LUMP}`, lattice);
    results.push(await evolveEvent(event, settings, { workers: 1 }));
    await writeEvent(join(scratch, `events/tilted/peak_${peak}.h5`), results[results.length - 1]);
  }
  const [{ profiles, laboratory, frames }] = results;
  const { url } = await serve();
  const map = figure(page, 'Energy density');

  await test.step('a batch has the mean of its profiles, with the standard error', async () => {
    await visit(page, url, { view: 'events' });
    const { E_T } = await seriesOf(figure(page, 'Transverse energy over η'));
    expect(E_T[0]).toEqual(ETAS);
    // Free streaming is linear, so the second event has three times the values of the first.
    const first = profiles.dEtdEta[1];
    expectClose(
      E_T[1],
      first.map((value) => 2 * value),
      1e-5,
    );
    expectClose(E_T[2], first, 1e-5);
    await page.getByRole('button', { name: 'peak_10' }).click();
  });

  await test.step('the keyboard picks a slice, whose colours are those of the whole event', async () => {
    await page.getByRole('slider', { name: 'Time' }).first().press('Home');
    const slider = page.getByRole('slider', { name: 'Slice' }).first();
    await expect(slider).toHaveAttribute('aria-valuetext', 'η = 0');
    await slider.press('End');
    await expect(page).toHaveURL(/eta=1(&|$)/);
    await expectPainted(
      map,
      PLACES.flatMap((y) => PLACES.map((x) => lump(x, y, 1))),
    );
    const { total } = await seriesOf(figure(page, 'Energy'));
    expect(total[1]).toEqual(profiles.energy.map((row) => row[4]));
  });

  await test.step('the x-η plane is at the y of the URL, and its files say so', async () => {
    await visit(page, url, { view: 'events', event: 'peak_10', tau: '0.2', cut: '-1' });
    await page.getByRole('button', { name: 'x-η' }).click();
    await expectPainted(
      map,
      ETAS.flatMap((eta) => PLACES.map((x) => lump(x, -1, eta))),
    );
    await page.getByRole('slider', { name: 'Time' }).first().press('End');
    const { name, text } = await savedFile(figure(page, 'Flow along the beam'), 'CSV');
    expect(name).toBe('tilted_peak_10_τ-0.4_y--1_flow-along-the-beam.csv');
    expect((await savedFile(map, 'SVG')).text).toMatch(/y \(fm\)\W+1/);
    const rows: Record<string, string>[] = parse(text, { bom: true, columns: true });
    const row = rows.find((each) => each['x (fm)'] === '1' && each['η'] === '0.5');
    const [{ uz, ut }, cell] = [frames[1].fluid, (3 * 8 + 3) * 8 + 5];
    expect(Number(row?.v_z)).toBe(uz[cell] / ut[cell]);
  });

  await test.step('the profiles are those at the time of the slider', async () => {
    const directed = await seriesOf(figure(page, 'Directed flow over η'));
    expect(directed['v_1 along x']).toEqual([ETAS, profiles.v1x[1]]);
    const { escaped } = await seriesOf(figure(page, 'Energy in the laboratory'));
    expect(escaped[1]).toEqual(laboratory.escapedEnergy);
    await expectAccessible(page);
  });
});
