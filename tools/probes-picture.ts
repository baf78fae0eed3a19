// `npm run probes-picture` runs the command of docs/tutorial-probes.md, and remakes its table and its picture.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { percent } from '@ektlab/base';
import { listSpectra, readEventSpectra } from '@ektlab/formats';
import { chromium } from '@playwright/test';
import { chromiumOptions } from './chromium.js';
import { CLI, settled, withView } from './dashboard-page.js';
import { writeTables } from './manual-tables.js';
import { scratchFolder } from './scratch.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const [PAGE, IMAGE] = ['tutorial-probes.md', 'probes.png'].map((name) => join(ROOT, 'docs', name));
const NAMES = { photons: 'Photons with p_T', dileptons: 'Dileptons with M' };
/** The momenta and masses of the table, in GeV. */
const QUOTED = [1, 3];

const workspace = scratchFolder();
const [, command = ''] =
  /^ektlab (transport .*)$/m.exec(readFileSync(PAGE, 'utf8').replaceAll('\\\n', '')) ?? [];
execFileSync(process.execPath, [CLI, ...command.split(/ +/), '--workspace', workspace], {
  cwd: ROOT,
  stdio: 'inherit',
});

const spectra = await readEventSpectra(join(workspace, 'events/probes/lead-lead.h5'));
const rows = listSpectra(spectra).flatMap(({ probe, values, quantities }) =>
  QUOTED.map((size) => {
    const [own, thermal] = [quantities.yield, quantities.thermal].map(
      (overTime) => overTime[overTime.length - 1][values.indexOf(size)],
    );
    return [`${NAMES[probe]} = ${size} GeV`, own.toExponential(1), percent(own / thermal)];
  }),
);
const head = ['Up to 1 fm', '`yield` (GeV⁻²)', 'As a share of `thermal`'];
await writeTables(PAGE, 'probes-picture', { yields: [head, ...rows] });

const browser = await chromium.launch(chromiumOptions());
try {
  const viewport = { width: 1000, height: 800 };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5 });
  const selector = 'h3:text("Spectrum of the dileptons")';
  await withView(page, { workspace, fragment: 'view=events', selector }, async () => {
    // The first two charts of each probe, its spectrum and its growth, are put together.
    const charts = page.locator('.columns', { has: page.locator(selector) });
    const photons = await page
      .locator('.columns', { hasText: 'Spectrum of the photons' })
      .elementHandle();
    await charts.evaluate((own, other) => {
      own.replaceChildren(...[other, own].flatMap((row) => [...(row?.children ?? [])].slice(0, 2)));
      for (const tools of own.querySelectorAll('.tools')) tools.remove();
    }, photons);
    await settled(page);
    await charts.screenshot({ path: IMAGE });
  });
  console.log(IMAGE);
} finally {
  await browser.close();
}
