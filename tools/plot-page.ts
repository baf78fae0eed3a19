import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Page } from '@playwright/test';

/** From Okabe and Ito's set for readers with any colour vision. */
export const COLORS = ['#d55e00', '#e69f00', '#cc79a7', '#009e73', '#0072b2'];

/** Gives the page an empty `main` to draw in, and Observable Plot as the global `Plot`. */
export async function preparePlots(page: Page): Promise<void> {
  const plot = createRequire(import.meta.url).resolve('@observablehq/plot');
  const d3 = createRequire(plot).resolve('d3');
  await page.setContent('<main style="display:inline-block;padding:12px;font:14px sans-serif">');
  await page.addScriptTag({ path: join(dirname(d3), '../dist/d3.min.js') });
  await page.addScriptTag({ path: join(dirname(plot), '../dist/plot.umd.min.js') });
}
