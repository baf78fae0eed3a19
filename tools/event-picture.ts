// `npm run event-picture` remakes docs/event.png: the example event in the dashboard's Events view.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { runTransport } from '@ektlab/events';
import { chromiumOptions } from './chromium.js';
import { settled, withView } from './dashboard-page.js';
import { scratchFolder } from './scratch.js';

const EVENT = fileURLToPath(new URL('../datasets/examples/lead-lead.dat', import.meta.url));
const IMAGE = fileURLToPath(new URL('../docs/event.png', import.meta.url));

const workspace = scratchFolder();
const browser = await chromium.launch(chromiumOptions());
try {
  const times = [0, 0.3, 0.45, 0.6, 0.8, 1, 1.2];
  await runTransport({ input: [EVENT], times, nf: 3, etaOverS: 0.16, run: 'qcd', workspace });
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    deviceScaleFactor: 1.5,
  });
  await withView(
    page,
    { workspace, fragment: 'view=events', selector: '[data-mark=map]' },
    async () => {
      // The README has room for one row, so the map of the closure's range is left out.
      const maps = page.locator('.columns').first();
      await maps.evaluate((row) => {
        row.classList.replace('columns-2', 'columns-3');
        row.children[3].remove();
      });
      await settled(page);
      await maps.screenshot({ path: IMAGE });
    },
  );
  console.log(IMAGE);
} finally {
  await browser.close();
}
