// `npm run screenshot [WORKSPACE]` remakes docs/try-state.png, and docs/dashboard.png from the
// workspace's `quickstart`, which it first runs if that has no verdict yet.
import { fileURLToPath } from 'node:url';
import { loadExperiment, runExperiment } from '@ektlab/runner';
import { openWorkspace } from '@ektlab/workspace';
import { chromium, type Page } from '@playwright/test';
import { chromiumOptions } from './chromium.js';
import { settled, withView } from './dashboard-page.js';

const EXPERIMENT = 'quickstart';
const DOCS = fileURLToPath(new URL('../docs/', import.meta.url));
const [folder = 'ektlab-runs'] = process.argv.slice(2);

const workspace = openWorkspace(folder);
const isFinished = workspace
  .experiments()
  .some(({ name, verdict }) => name === EXPERIMENT && verdict);
workspace.close();
if (!isFinished) {
  console.error(`Running ${EXPERIMENT} in ${folder}, which takes a few minutes…`);
  await runExperiment(loadExperiment(EXPERIMENT, []), { workspace: folder });
}

const browser = await chromium.launch(chromiumOptions());
try {
  const open = (height: number): Promise<Page> =>
    browser.newPage({ viewport: { width: 1280, height }, deviceScaleFactor: 1.5 });

  const validation = await open(974);
  const fragment = `experiment=${EXPERIMENT}&view=validation&time=2`;
  await withView(
    validation,
    { workspace: folder, fragment, selector: '[data-mark=line] path' },
    () => validation.screenshot({ path: `${DOCS}dashboard.png` }),
  );

  const trying = await open(770);
  const formula = 'exp(-(px^2+py^2+4*pz^2)/10)/p';
  const state = new URLSearchParams({ view: 'try', ensemble: 'anisotropic', formula, end: '3' });
  await withView(
    trying,
    { workspace: folder, fragment: `${state}`, selector: 'form' },
    async () => {
      await trying.getByRole('button', { name: 'Evolve' }).click();
      await trying
        .getByText(/done in/)
        .nth(1)
        .waitFor({ timeout: 300_000 });
      await settled(trying);
      // The picture ends below the first row of charts.
      const chart = await trying.locator('.columns > *').first().boundingBox();
      if (!chart) throw new Error('Try a state drew no chart.');
      const clip = { x: 0, y: 0, width: 1280, height: chart.y + chart.height + 8 };
      await trying.screenshot({ path: `${DOCS}try-state.png`, fullPage: true, clip });
    },
  );
} finally {
  await browser.close();
}
