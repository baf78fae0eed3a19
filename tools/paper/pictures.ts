// Our counterparts of the paper's figures: panels of the dashboard, set side by side.
import { join } from 'node:path';
import type { Browser } from '@playwright/test';
import { settled, withView } from '../dashboard-page.js';

interface Picture {
  readonly columns: number;
  /** Views, by their URL's fragment, and the titles of the panels to take from each. */
  readonly views: readonly (readonly [fragment: string, titles: RegExp])[];
}

const [ISOTROPIC, ANISOTROPIC] = ['experiment=paper-isotropic', 'experiment=paper-anisotropic'];
const CURVES = `${ANISOTROPIC}&view=validation&case=0&part=`;

const PICTURES: Record<string, Picture> = {
  schematic: { columns: 1, views: [[`${ISOTROPIC}&view=ensemble`, /^Best network/]] },
  samples: {
    columns: 2,
    views: [[`${ISOTROPIC}&view=data`, /^(In|Out)put, (peak-and-dip|peaks)$/]],
  },
  losses: { columns: 2, views: [[`${ISOTROPIC}&view=loss&stage=ensemble`, /^Best and worst/]] },
  // Two states of forms that are not in the data, and one of a form that is.
  evolutions: {
    columns: 3,
    views: [0, 1, 5].map((state) => [
      `${ISOTROPIC}&view=validation&part=profiles&case=${state}`,
      /^Distribution$|kernel$/,
    ]),
  },
  densities: { columns: 2, views: [[`${ISOTROPIC}&view=validation&part=all`, /density/]] },
  differential: {
    columns: 3,
    views: [
      [`${CURVES}moments`, /^Moments M/],
      [`${CURVES}profiles`, /^M.* in /],
    ],
  },
  moments: {
    columns: 3,
    views: [[`${ANISOTROPIC}&view=validation&part=all`, /^M.*kurkela-zhu-[234]$/]],
  },
};

const VIEWPORT = { width: 1280, height: 800 };

async function panelsOf(
  browser: Browser,
  workspace: string,
  [fragment, name]: Picture['views'][number],
): Promise<Buffer[]> {
  const page = await browser.newPage({ viewport: VIEWPORT });
  return withView(page, { workspace, fragment, selector: '[role=figure] svg' }, async () => {
    await settled(page);
    await page.evaluate(() => {
      for (const tools of document.querySelectorAll('.tools')) tools.remove();
      for (const row of document.querySelectorAll<HTMLElement>('.columns')) {
        row.style.alignItems = 'start';
      }
    });
    const panels = page.getByRole('figure', { name }).or(page.getByRole('group', { name }));
    await panels.first().waitFor();
    await settled(page);
    const images: Buffer[] = [];
    for (const panel of await panels.all()) images.push(await panel.screenshot());
    return images;
  });
}

export async function takePictures(
  browser: Browser,
  workspace: string,
  folder: string,
): Promise<void> {
  for (const [name, { columns, views }] of Object.entries(PICTURES)) {
    const images: Buffer[] = [];
    for (const view of views) images.push(...(await panelsOf(browser, workspace, view)));
    const page = await browser.newPage({ viewport: VIEWPORT });
    await page.setContent(
      `<main style="display:inline-grid;gap:8px;grid-template-columns:repeat(${columns},auto)">` +
        images.map((png) => `<img src="data:image/png;base64,${png.toString('base64')}">`).join(''),
    );
    await page.locator('main').screenshot({ path: join(folder, `${name}.png`) });
    await page.close();
  }
}
