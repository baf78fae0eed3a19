import type { Page } from '@playwright/test';

/** Gives the page this validation report, for what a short run does not produce. */
export function serveReport(page: Page, report: object) {
  return page.route('**/validation', (route) => route.fulfill({ json: report }));
}
