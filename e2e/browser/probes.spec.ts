import { join } from 'node:path';
import { formulaEvent, writeEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { squareLattice } from '@ektlab/transport';
import { expect } from '@playwright/test';
import {
  expectAccessible,
  expectClose,
  expectLine,
  expectNoSidewaysScroll,
  figure,
  savedFile,
  seriesOf,
} from './testing/charts.js';
import { test, visit } from './testing/fixtures.js';

const TIMES = [0.2, 0.3, 0.5];

function evolved() {
  const event = formulaEvent('200*exp(-x^2/6-y^2/12)', squareLattice(8, 8));
  const probes = { photons: [2, 0.5, 1], dileptons: [1, 2], probeSamples: 128 };
  const settings = { times: TIMES, nf: 3, etaOverS: 0.16, fixedGrid: true, ...probes };
  return evolveEvent(event, settings, { workers: 1 });
}

/** With five times the yield. */
function brighter(spectrum) {
  return { ...spectrum, yield: spectrum.yield.map((row) => row.map((value) => 5 * value)) };
}

/** From the order in which the photons were asked for. */
const rising = ([two, half, one]: readonly number[]) => [half, one, two];

test('events show their photons and dileptons beside a thermal plasma’s, and a batch their mean', async ({
  page,
  scratch,
  serve,
}) => {
  const cool = await evolved();
  const hot = { ...cool, photons: brighter(cool.photons), dileptons: brighter(cool.dileptons) };
  const settings = { ...cool.settings, dileptons: undefined };
  const results = {
    'both/cool': cool,
    'both/hot': hot,
    'mixed/cool': { ...cool, settings, dileptons: undefined },
    'mixed/hot': hot,
  };
  for (const [name, result] of Object.entries(results))
    await writeEvent(join(scratch, `events/${name}.h5`), result);
  const { url } = await serve();
  const spectrum = figure(page, 'Spectrum of the photons');
  const { photons, dileptons } = cool;

  await test.step('a spectrum is drawn on a log scale, at the time of the slider', async () => {
    await visit(page, url, { view: 'events', run: 'both', event: 'cool' });
    await expect(spectrum.getByRole('button', { name: 'log y', pressed: true })).toBeVisible();
    await expectLine(spectrum, 0, rising(photons.yield[2]));
    await page.getByRole('slider', { name: 'Time' }).last().press('ArrowLeft');
    const drawn = await seriesOf(spectrum);
    expect(drawn.photons).toEqual([
      [0.5, 1, 2],
      rising(photons.yield[1]),
      rising(photons.error[1]),
    ]);
    expect(drawn['thermal plasma'][1]).toEqual(rising(photons.thermal[1]));
    expect((await savedFile(spectrum, 'CSV')).name).toContain('_τ-0.3_spectrum');

    const { collinear } = await seriesOf(figure(page, 'Photons by process'));
    expect(collinear[1]).toEqual(rising(photons.collinear[1]));
    const { v_2 } = await seriesOf(figure(page, 'Flow of the dileptons'));
    expectClose(v_2[1], dileptons.v2[1]);
    expectClose(v_2[2], dileptons.v2Error[1]);
    const polarisation = await seriesOf(figure(page, 'Polarisation of the dileptons'));
    expectClose(polarisation['λ_θ'][1], dileptons.polarisation[1]);
    await expectAccessible(page);
  });

  await test.step('the growth is that of the chosen momentum, and starts from nothing', async () => {
    await page.getByRole('combobox', { name: /^p\s?T/ }).selectOption('2');
    const growth = await seriesOf(figure(page, 'Photons over time'));
    expect(growth.photons.slice(0, 2)).toEqual([TIMES, photons.yield.map((row) => row[0])]);
    await page.getByRole('slider', { name: 'Time' }).last().press('Home');
    await expect(spectrum).toContainText('counted from this time on');
    await expect(spectrum).not.toContainText('not drawn');
  });

  await test.step('a batch has the mean of the events that pass its filter', async () => {
    await visit(page, url, { view: 'events', run: 'both', part: 'batch' });
    await expect(spectrum).toContainText('The mean over 2 events');
    const [, means, errors] = (await seriesOf(spectrum)).photons;
    expectClose(
      means,
      rising(photons.yield[2]).map((value) => 3 * value),
    );
    expectClose(
      errors,
      rising(photons.yield[2]).map((value) => 2 * value),
    );

    await page.getByLabel('Filter').fill('hot');
    await expect(spectrum).not.toContainText('The mean');
    expect((await seriesOf(spectrum)).photons[1]).toEqual(rising(hot.photons.yield[2]));
  });

  await test.step('a second run is laid over it, and events without a probe are counted', async () => {
    await page.setViewportSize({ width: 390, height: 800 });
    await visit(page, url, { view: 'events', run: 'both', versus: 'mixed', part: 'batch' });
    await expect(page.getByText('The mean leaves out 1 event of mixed')).toHaveCount(1);
    const drawn = await seriesOf(figure(page, 'Spectrum of the dileptons'));
    expect(drawn['dileptons, mixed'][1]).toEqual(hot.dileptons.yield[2]);
    await expectNoSidewaysScroll(page);
  });
});

test('a state that is tried with quarks also gives its photons', async ({
  page,
  serve,
  faults,
}) => {
  const { url } = await serve();
  // Thermal at T = 1, so that both sides must emit as the thermal plasma does.
  const state = { formula: '1/(exp(p)-1)', quarks: '1/(exp(p)+1)', ensemble: 'isotropic-qcd' };
  await visit(page, url, { view: 'try', ...state, end: '0.1', photons: '2 GeV' });
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByRole('alert')).toContainText('photons: Give 1 to 20 positive numbers');
  expect(faults.splice(0)).toEqual([expect.stringContaining('400')]);

  await page.getByLabel('Photons at p').fill('4, 2 3');
  await page.getByRole('button', { name: 'Evolve' }).click();
  await expect(page.getByText(/done in/)).toHaveCount(2, { timeout: 90_000 });
  const spectrum = await seriesOf(figure(page, 'Photons up to t = 0.1/Q'));
  const [momenta, thermal] = spectrum['thermal plasma'];
  expect(momenta).toEqual([2, 3, 4]);
  for (const [, yields] of [spectrum.ensemble, spectrum.solver]) {
    expectClose(
      yields.map((value, at) => value / thermal[at]),
      [1, 1, 1],
      0.05,
    );
  }
  const [times, grown] = (await seriesOf(figure(page, 'Photons over time'))).solver;
  expectClose(
    grown,
    times.map((t) => (t / 0.1) * thermal[1]),
    0.05,
  );
  await expect(figure(page, /Dileptons/)).toHaveCount(0);
});
