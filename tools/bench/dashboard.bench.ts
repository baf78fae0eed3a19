// How soon each view is usable in a very large workspace: a real `smoke` run, whose search is
// extended to 5,000 trials, the best of them with a curve of a million epochs and 20 one-epoch
// spikes, among 100 experiments of which the others have 50 trials each. Compare shows it beside
// five of them. Each view is opened in a new Chromium page against a newly started server, so nothing is
// cached. The time runs from navigation until every chart is painted and no request is open; it is
// the median of three. The spikes are then counted in what the loss chart holds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { addTrials, writeStudy } from '@ektlab/dashboard/testing';
import { Store } from '@ektlab/tracking';
import { connect } from '@ektlab/tracking/testing';
import { chromium, type Page } from '@playwright/test';
import { chromiumOptions } from '../chromium.js';
import { repeated } from '../clock.js';
import { secondsAtNextPaint, withView } from '../dashboard-page.js';
import { report } from './report.js';
import { run, workspace } from './scratch-run.js';
import { medianOf } from './statistics.js';

const [TRIALS, EPOCHS, EXPERIMENTS, REPEATS] = [5000, 1_000_000, 100, 3];
const { folder } = workspace;
const random = createRandom('spikes');
const SPIKES = Array.from({ length: 20 }, (_, i) => i * 50_000 + random.integer(1, 45_000));

/** What each view shows last. */
const VIEWS = {
  experiments: '[aria-label=Configuration] td',
  data: '[data-mark=line] path',
  search: '[data-mark=contour] path',
  loss: 'text=keeping the spikes',
  ensemble: '[data-mark=line] path',
  validation: '[data-mark=line] path',
  compare: 'text=keeping the spikes',
};

function enlargeSearch(): void {
  const store = new Store(join(folder, 'ektlab.sqlite'));
  const study = store.openStudy({ ...store.studies(1)[0], fingerprint: 'large', definition: {} });
  store.atomically(() => addTrials(store, study, TRIALS - 1, 20));
  const { params, distributions } = store.trials(study.id)[0];
  const long = store.startTrial({
    studyId: study.id,
    number: TRIALS - 1,
    params,
    distributions,
    attributes: {},
  });
  const attributes = { weights: 1e6, epochs: EPOCHS, bestEpoch: EPOCHS };
  store.finishTrial(long, { state: 'complete', values: [1 / EPOCHS], attributes });
  store.close();

  // One statement, since the store would take half a minute over a million calls.
  const database = connect(store.path);
  database.exec(`
    WITH RECURSIVE counter(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM counter WHERE i < ${EPOCHS})
    INSERT INTO epochs (trialId, epoch, trainLoss, validationLoss, sparsity, learningRate)
    SELECT ${long.id}, i, (0.8 + 0.1 * sin(i)) / i,
      (1.1 + 0.1 * sin(3 * i)) / i * iif(i IN (${SPIKES}), 30, 1), 0, 0.001 FROM counter`);
  database.close();
}

/** They have the configuration of the real one, but for their coupling. */
function addExperiments(config: object): void {
  for (let lambda = 1; lambda < EXPERIMENTS; lambda++) {
    writeStudy(folder, `lambda-${lambda}`, (store, study) => addTrials(store, study, 50, 20), {
      ...config,
      physics: { lambda },
    });
  }
}

async function measureView<T>(
  view: keyof typeof VIEWS,
  measure: (page: Page) => Promise<T>,
): Promise<T> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const others = [1, 2, 3, 4, 5].map((lambda) => `lambda-${lambda}`);
  const fragment = `experiment=smoke&compare=smoke,${others}&view=${view}`;
  return withView(page, { workspace: folder, fragment, selector: VIEWS[view] }, () =>
    measure(page),
  );
}

async function spikesKept(page: Page): Promise<number> {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download CSV' }).first().click();
  const csv = readFileSync(await (await download).path(), 'utf8');
  return SPIKES.filter((epoch) => csv.includes(`(best), validation",${epoch},`)).length;
}

async function secondsToFilter(page: Page): Promise<number> {
  const start = await secondsAtNextPaint(page);
  await page.locator('[type=search]').fill('loss<0.001');
  await page.getByText('5,000 of 5,000').waitFor({ state: 'detached' });
  return (await secondsAtNextPaint(page)) - start;
}

async function measureViews(): Promise<void> {
  for (const view of Object.keys(VIEWS) as (keyof typeof VIEWS)[]) {
    const times = await repeated(REPEATS, () => measureView(view, secondsAtNextPaint));
    report(`The ${view} view, until usable`, medianOf(times), 's', { atMost: 2 });
  }
  report('Filtering 5,000 trials', await measureView('search', secondsToFilter), 's');
  const kept = await measureView('loss', spikesKept);
  report('Spikes kept in a thinned curve of a million epochs', kept, `of ${SPIKES.length}`, {
    atLeast: SPIKES.length,
  });
}

await run({}, 'validate');
enlargeSearch();
addExperiments(Object(workspace.experiment('smoke').config));
const browser = await chromium.launch(chromiumOptions());
await measureViews().finally(() => browser.close());
