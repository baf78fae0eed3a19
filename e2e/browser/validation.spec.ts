import { expect, type Page } from '@playwright/test';
import { expectAccessible, expectLine, figure, seriesOf } from './testing/charts.js';
import { test } from './testing/fixtures.js';
import { serveReport } from './testing/reports.js';

function open(page: Page, part: string) {
  return page.getByRole('group', { name: 'Curves' }).getByRole('button', { name: part }).click();
}

test('validation leads with its checks, and opens on the state behind each worst figure', async ({
  page,
  show,
  runs,
}) => {
  const { checks, cases } = runs.validation('smoke-anisotropic');
  const failed = checks.filter(({ passed }) => passed === false);
  await show({ experiment: 'smoke-anisotropic', view: 'validation' });

  const rows = page.getByRole('table', { name: 'Checks' }).locator('tbody tr');
  await expect(rows).toHaveCount(checks.length);
  await expect(rows.first()).toBeInViewport();
  await expect(rows.first()).toContainText(`${failed[0].label}`);
  await expect(rows.filter({ hasText: '✕ failed' })).toHaveCount(failed.length);
  const state = page.getByLabel('Initial state', { exact: true });
  await expect(state).toHaveValue(String(failed.find(({ worst }) => worst).worst.case));
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(2000);

  for (const [name, title] of [
    ['plOverEError', 'Bjorken attractor'],
    ['equilibriumDistance', 'Drift from equilibrium'],
    ['distributionError', 'Residual: ensemble less solver'],
  ]) {
    const { label, worst } = checks.find((check) => check.name === name);
    await rows.filter({ hasText: label }).getByRole('link', { name: worst.state }).click();
    await expect(state).toHaveValue(String(worst.case));
    await expect(figure(page, title)).toBeVisible();
    if (name !== 'distributionError') continue;
    await expect(page.getByRole('slider', { name: 'Time' })).toHaveValue(
      String(cases[worst.case].times.indexOf(worst.t)),
    );
  }
});

test('a failed check that names no state opens on its own chart, not on one that passed', async ({
  page,
  show,
  runs,
}) => {
  const report = runs.validation('smoke');
  const checks = report.checks.map((check) => ({ ...check, passed: check.name !== 'speedUp' }));
  await serveReport(page, { ...report, checks });
  await show({ experiment: 'smoke', view: 'validation' });
  await expect(figure(page, 'Speed-up over the solver')).toBeVisible();
});

test('a failed check of transport opens on the event where it is worst', async ({
  page,
  show,
  runs,
}) => {
  const report = runs.validation('smoke');
  const events = [0.01, 0.4].map((error, place) => {
    const series = { model: [1, 2], rta: [1, 3], solver: [1, 2] };
    const keys = ['transverseEnergy', 'plOverPt', 'anisotropyRe', 'anisotropyIm'];
    return {
      name: `event-${place}`,
      times: [0.5, 1],
      observables: Object.fromEntries(keys.map((key) => [key, series])),
      cellError: { model: [0, error], rta: [0, 0.1] },
      seconds: { solver: 3, model: 2, rta: 1 },
    };
  });
  const failed = { name: 'cellError', label: 'Cells', value: 0.4, passed: false, event: 'event-1' };
  const checks = [...report.checks.filter(({ passed }) => passed), failed];
  await serveReport(page, { ...report, checks, events });
  await show({ experiment: 'smoke', view: 'validation' });
  await expect(page.getByRole('row', { name: /^Cells/ }).getByRole('link')).toHaveText('event-1');
  await expectLine(figure(page, 'Error in the worst cell'), 0, [0, 40]);
});

test('an ensemble that broke down keeps its curves, and says what broke and when', async ({
  page,
  show,
  runs,
}) => {
  const { checks, cases } = runs.validation('broken');
  const { worst } = checks.find(({ name }) => name === 'failedEvolutions');
  const { failures, beforeBreakdown } = cases[worst.case];
  await show({ experiment: 'broken', view: 'validation' });

  const alert = page.getByRole('alert');
  await expect(alert).toContainText('No member got through this state.');
  for (const { member, message, t } of failures) {
    const line = alert.getByText(`Member ${member} broke down at t = `);
    await expect(line).toContainText(message);
    const shown = Number(/t = ([^/]+)/.exec(await line.innerText())[1].replace('−', '-'));
    expect(shown / t).toBeCloseTo(1, 1);
  }
  await open(page, 'Moments');
  const number = await seriesOf(figure(page, 'Number density'));
  expect(beforeBreakdown.times.length).toBeGreaterThan(1);
  expect(number.ensemble.slice(0, 2)).toEqual([
    beforeBreakdown.times,
    beforeBreakdown.moments.number.mean,
  ]);
  expect(number[`member ${worst.member}, which broke down`][1]).toEqual(
    failures.find(({ member }) => member === worst.member).moments.number,
  );
  await expectAccessible(page);

  for (const part of ['Distribution and kernels', 'All states']) {
    await open(page, part);
    await expect(page.locator('[data-mark=line] path').first()).toBeAttached();
  }
  await show({ experiment: 'broken', view: 'ensemble', case: String(worst.case) });
  expect((await seriesOf(figure(page, 'Number density')))[`member ${worst.member}`][1]).toEqual(
    number[`member ${worst.member}, which broke down`][1],
  );
});

test('validation draws the report’s moments, and the slider moves the residual', async ({
  page,
  show,
  runs,
}) => {
  const { moments, profiles, times, late, seconds } = runs.validation('smoke').cases[1];
  await show({ experiment: 'smoke', view: 'validation' });
  await page.getByLabel('Initial state', { exact: true }).selectOption('1');

  await open(page, 'Moments');
  const number = await seriesOf(figure(page, 'Number density'));
  expect(number.ensemble).toEqual([
    times,
    moments.number.mean,
    moments.number.error,
    moments.number.band,
  ]);
  expect(number.solver[1]).toEqual(moments.number.solver);
  await open(page, 'Late times');
  expect((await seriesOf(figure(page, 'Drift from equilibrium')))['member 1'][1]).toEqual(
    late.distance[1],
  );
  await open(page, 'All states');
  expect((await seriesOf(figure(page, 'Speed-up over the solver')))['one member'][0]).toContain(
    seconds.solver / seconds.member,
  );

  await open(page, 'Distribution and kernels');
  await page.getByRole('slider', { name: 'Time' }).press('End');
  await page.reload();
  const { x, frames } = profiles.find(({ quantity }) => quantity === 'f');
  const { mean, solver } = frames.at(-1);
  await expect(figure(page, /^Distribution at/).locator('[data-mark=line] path')).toHaveCount(2);
  await expectLine(
    figure(page, /^Distribution at/),
    1,
    solver.map((f, i) => f * x[i] ** 2),
  );
  await expectLine(
    figure(page, /^Residual: /),
    0,
    mean.map((f, i) => (f - solver[i]) * x[i] ** 2),
  );
});

test('a 3D run shows M_nlm over time, and differential in p, cos θ and φ', async ({
  page,
  show,
  runs,
}) => {
  const [{ moments, profiles }] = runs.validation('smoke-anisotropic').cases;
  await show({ experiment: 'smoke-anisotropic', view: 'validation', case: '0', part: 'moments' });
  const series = await seriesOf(figure(page, /^Moments M\s*nlm$/));
  expect(series.M_220[1]).toEqual(moments.M220.mean);
  expect(series['solver, M_220'][1]).toEqual(moments.M220.solver);
  await open(page, 'Distribution and kernels');
  for (const [axis, symbol] of Object.entries({ p: 'p', cosTheta: 'cos θ', phi: 'φ' })) {
    const profile = profiles.find((one) => one.axis === axis && one.quantity.startsWith('M'));
    await expectLine(
      figure(page, new RegExp(`^M\\s*${profile.quantity.slice(1)} in ${symbol}$`)),
      1,
      profile.frames[0].solver,
    );
  }
});

test('an expanding state is drawn on the attractor, each side against its own w̃', async ({
  page,
  show,
  runs,
}) => {
  const { cases } = runs.validation('smoke-anisotropic');
  const place = cases.findIndex(({ expansion }) => expansion);
  const {
    name,
    moments: { wTilde, plOverE },
  } = cases[place];
  await show({
    experiment: 'smoke-anisotropic',
    view: 'validation',
    case: String(place),
    part: 'moments',
  });
  const chart = figure(page, 'Bjorken attractor').first();
  const series = await seriesOf(chart);
  expect(series[name].slice(0, 2)).toEqual([wTilde.mean, plOverE.mean]);
  expect(series[`solver, ${name}`].slice(0, 2)).toEqual([wTilde.solver, plOverE.solver]);
  await expectLine(chart, 1, plOverE.solver);
});
