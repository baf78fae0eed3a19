import { join } from 'node:path';
import { openShards } from '@ektlab/datasets';
import { angularMean, equilibriumOf } from '@ektlab/grids';
import { expect } from '@playwright/test';
import { expectClose, expectLine, figure, seriesOf } from './testing/charts.js';
import { test } from './testing/fixtures.js';

for (const experiment of ['smoke', 'smoke-anisotropic']) {
  test(`the data view of ${experiment} draws the samples that its shards hold`, async ({
    page,
    show,
    runs,
  }) => {
    const [{ family }] = runs.shards(experiment);
    await show({ experiment, view: 'data' });
    const [[name, [p, input]]] = Object.entries(await seriesOf(figure(page, `Input, ${family}`)));
    const [, output] = (await seriesOf(figure(page, `Output, ${family}`)))[name];

    const paths = runs
      .shards(experiment)
      .filter((shard) => shard.family === family)
      .map(({ path }) => join(runs.folder, path));
    const shards = await openShards(paths);
    const index = Number(name.replace('sample ', ''));
    const [{ f, elastic, inelastic }] = shards.read(index, index + 1);
    const { grid } = shards;
    shards.close();
    const cubed = (values: Float64Array) =>
      [...angularMean(grid, values)].map((value, i) => value * p[i] ** 3);
    const equilibrium = equilibriumOf(grid, f);
    expect(p).toEqual([...grid.p]);
    expectClose(input, cubed(f.map((value, i) => value - equilibrium[i])));
    expectClose(output, cubed(elastic.map((rate, i) => -rate - inelastic[i])));

    const map = figure(page, `Directions, ${family}`);
    if (grid.symmetry === 'isotropic') return expect(map).toHaveCount(0);
    await expect(map.locator('[data-mark=rect] rect')).toHaveCount(grid.rays);
    const [, , excess] = Object.values(await seriesOf(map))[0];
    const energy = (ray: number) =>
      p.reduce(
        (sum, momentum, i) => sum + momentum * grid.radialVolume[i] * f[i * grid.rays + ray],
        0,
      );
    expectClose(
      excess.map((value) => (1 + value) / (1 + excess[0])),
      excess.map((_, ray) => energy(ray) / energy(0)),
    );
  });
}

test('validation draws the report’s moments and checks, and the slider moves the residual', async ({
  page,
  show,
  runs,
}) => {
  const report = runs.validation('smoke');
  const { moments, profiles, times, late, seconds } = report.cases[1];
  await show({ experiment: 'smoke', view: 'validation' });
  await page.getByLabel('Initial state', { exact: true }).selectOption('1');

  const number = await seriesOf(figure(page, 'Number density'));
  expect(number.ensemble).toEqual([
    times,
    moments.number.mean,
    moments.number.error,
    moments.number.band,
  ]);
  expect(number.solver[1]).toEqual(moments.number.solver);
  expect((await seriesOf(figure(page, 'Drift from equilibrium')))['member 1'][1]).toEqual(
    late.distance[1],
  );
  expect((await seriesOf(figure(page, 'Speed-up over the solver')))['one member'][0]).toContain(
    seconds.solver / seconds.member,
  );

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

  const rows = page.getByRole('table', { name: 'Checks' }).locator('tbody tr');
  await expect(rows.locator('td:first-child')).toHaveText(report.checks.map(({ label }) => label));
  await expect(rows.locator('td:last-child')).toHaveText(
    report.checks.map(({ passed }) => (passed === null ? '–' : passed ? /passed/ : /failed/)),
  );
});

test('a 3D run shows M_nlm over time, and differential in p, cos θ and φ', async ({
  page,
  show,
  runs,
}) => {
  const [{ moments, profiles }] = runs.validation('smoke-anisotropic').cases;
  await show({ experiment: 'smoke-anisotropic', view: 'validation' });
  const series = await seriesOf(figure(page, /^Moments M\s*nlm$/));
  expect(series.M_220[1]).toEqual(moments.M220.mean);
  expect(series['solver, M_220'][1]).toEqual(moments.M220.solver);
  for (const [axis, symbol] of Object.entries({ p: 'p', cosTheta: 'cos θ', phi: 'φ' })) {
    const profile = profiles.find((one) => one.axis === axis && one.quantity.startsWith('M'));
    await expectLine(
      figure(page, new RegExp(`^M\\s*${profile.quantity.slice(1)} in ${symbol}$`)),
      1,
      profile.frames[0].solver,
    );
  }
});

test('the spread shows each member over momentum and over time', async ({ page, show, runs }) => {
  const { members, cases } = runs.validation('smoke');
  const [{ moments, profiles }] = cases;
  await show({ experiment: 'smoke', view: 'ensemble', time: '2', moment: 'p2' });
  const { x, frames } = profiles.find(({ quantity }) => quantity === 'f');
  await expectLine(
    figure(page, /^Distribution at [^,]*$/),
    1,
    frames[2].members[1].map((f, i) => f * x[i] ** 2),
  );
  const spread = await seriesOf(figure(page, 'Second moment, less the mean'));
  expect(spread['member 2'][1]).toEqual(
    moments.p2.members[2].map((value, i) => value - moments.p2.mean[i]),
  );
  await expect(page.getByRole('table', { name: 'Members' }).locator('tbody tr')).toHaveCount(
    members,
  );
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
  await show({ experiment: 'smoke-anisotropic', view: 'validation', case: String(place) });
  const chart = figure(page, 'Bjorken attractor').first();
  const series = await seriesOf(chart);
  expect(series[name].slice(0, 2)).toEqual([wTilde.mean, plOverE.mean]);
  expect(series[`solver, ${name}`].slice(0, 2)).toEqual([wTilde.solver, plOverE.solver]);
  await expectLine(chart, 1, plOverE.solver);
});

test('refinement draws each round’s error against the labels spent', async ({
  page,
  show,
  runs,
}) => {
  const rounds = runs.experiment('smoke').refineRounds;
  await show({ experiment: 'smoke', view: 'refinement' });
  const chart = figure(page, 'Error against labels spent');
  const { ensemble, target } = await seriesOf(chart);
  expect(ensemble[0]).toEqual([0, 30, 60]);
  expect(target[1]).toEqual([1e-5, 1e-5]);
  await expectLine(
    chart,
    0,
    rounds.map(({ error }) => error),
  );
});
