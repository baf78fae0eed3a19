import type * as ObservablePlot from '@observablehq/plot';
import type { Page } from '@playwright/test';
import { COLORS, preparePlots } from '../plot-page.js';
import { isLate, type Outcome } from './compare.js';

declare const Plot: typeof ObservablePlot;

/** Distances are drawn no lower than the rounding of single precision. */
const FLOOR = 1e-8;

/** Each recipe's distance from equilibrium over time, with a panel for each title. */
export async function drawDrift(
  page: Page,
  panels: Record<string, readonly Outcome[]>,
  path: string,
): Promise<void> {
  await preparePlots(page);

  const points = Object.entries(panels).flatMap(([panel, outcomes]) =>
    outcomes.slice(0, COLORS.length).flatMap(({ label, drift }) =>
      drift.map((point, k) => ({
        ...{ panel, label, t: point.t, distance: Math.max(point.distance, FLOOR) },
        isBroken: k === drift.length - 1 && !isLate(point),
      })),
    ),
  );
  await page.evaluate(
    ([data, range, titles]) => {
      const channels = { fx: 'panel', x: 't', y: 'distance', stroke: 'label', strokeWidth: 2 };
      const domain = [...new Set(data.map(({ label }) => label))];
      const broken = data.filter(({ isBroken }) => isBroken);
      const chart = Plot.plot({
        ...{ width: 1000, height: 400, marginLeft: 60, marginTop: 44, marginBottom: 44 },
        style: { fontSize: '13px' },
        fx: { label: null, domain: titles, padding: 0.12 },
        x: { type: 'log', label: 't T', ticks: [0.01, 0.1, 1, 10, 100], tickFormat: String },
        y: { type: 'log', label: 'Distance from equilibrium', ticks: 5, tickFormat: '.0e' },
        color: { legend: true, domain, range },
        marks: [
          Plot.frame({ strokeOpacity: 0.3 }),
          Plot.line(data, channels),
          Plot.dot(broken, { ...channels, symbol: 'times', r: 6 }),
        ],
      });
      document.querySelector('main')?.append(chart);
    },
    [points, COLORS, Object.keys(panels)] as const,
  );
  await page.locator('main').screenshot({ path });
}
