import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asha } from '@ektlab/tuning';
import { createStudy } from '@ektlab/workspace';
import { expect } from '@playwright/test';
import { ektlabJson } from '../testing/ektlab.js';
import { expectAccessible, figure, seriesOf } from './testing/charts.js';
import { settled, test, visit } from './testing/fixtures.js';

test("a user's own study leads with its highest value, and has no view of networks", async ({
  page,
  scratch,
  serve,
}) => {
  const study = createStudy({
    workspace: scratch,
    name: 'hill',
    direction: 'maximize',
    stopper: asha({ maxSteps: 9 }),
  });
  function hill(trial) {
    const height = 1 - trial.float('x', -2, 2) ** 2 - trial.int('n', 1, 4) / 10;
    for (let step = 1; step <= 9 && !trial.shouldStop(); step++)
      trial.report(step, height - 1 / step);
    return trial.shouldStop() ? { state: 'pruned' } : height - 1 / 9;
  }
  await study.optimize(hill, { trials: 25 });
  const { number } = study.best;

  await visit(page, (await serve()).url, {
    experiment: 'hill',
    view: 'search',
    trials: `${number}`,
  });
  await expect(page.getByRole('checkbox').first()).toHaveAccessibleName(`Pick trial ${number}`);
  await expect(page.getByText('Value (higher is better)').first()).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/loss|weights|epoch/i);
  await expectAccessible(page);

  const views = page.getByRole('navigation');
  await expect(views.getByRole('link', { name: /Data|Ensemble|Validation/ })).toHaveCount(0);
  await views.getByRole('link', { name: 'Reports' }).click();
  await settled(page);
  await expect(page.getByText(`trial ${number} (best)`).first()).toBeVisible();
  await expect(page.locator('main')).not.toContainText(/loss|sparsity|epoch/i);
  await expectAccessible(page);
});

const PROGRAM = `
const { rate } = JSON.parse(process.env.EKTLAB_PARAMS);
console.log('warming up');
if (process.env.EKTLAB_TRIAL === '1') process.exit(3);
for (const step of [1, 2, 3]) console.log(JSON.stringify({ step, value: rate / step, cost: 1 / rate }));
`;

test('a tuned program shows its front, its failure and its log, and compares with another', async ({
  page,
  scratch,
  serve,
}) => {
  const file = join(scratch, 'net.yaml');
  const search = {
    trials: 4,
    earlyStopping: { kind: 'none' },
    secondObjective: 'cost',
    space: { rate: { float: [0.1, 1] } },
  };
  writeFileSync(file, JSON.stringify({ command: [process.execPath, '-e', PROGRAM], search }));
  const tune = (...more: string[]) =>
    ektlabJson(['tune', file, '--workers', '1', '--workspace', scratch, ...more]);
  const bests = {
    net: (await tune()).best,
    other: (await tune('--set', 'name=other', '--set', 'seed=5')).best,
  };

  await visit(page, (await serve()).url, { experiment: 'net', view: 'search', trials: '1' });
  const [costs, values] = (await seriesOf(figure(page, 'Value against cost'))).complete;
  expect(costs).toHaveLength(3);
  for (const [at, cost] of costs.entries()) expect(cost * values[at]).toBeCloseTo(1 / 3, 9);
  await expect(figure(page, 'Slice').getByLabel('Parameter')).toHaveValue('rate');
  await expect(page.getByRole('row', { name: /^Why it failed/ })).toContainText('3');
  await expect(page.getByRole('group', { name: 'Log of trial 1', exact: true })).toContainText(
    'warming up',
  );
  await expectAccessible(page);

  await page.getByRole('navigation').getByRole('link', { name: 'Compare' }).click();
  const history = await seriesOf(figure(page, 'Best so far, lowest value'));
  for (const [name, { value }] of Object.entries(bests))
    expect(history[name][1].at(-1)).toBe(value);
  await expect(page.getByRole('row', { name: /^seed / })).toHaveText('seed05');
  await expect(page.locator('main')).not.toContainText(/loss|weights|epoch/i);
  await expectAccessible(page);
});
