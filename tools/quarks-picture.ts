// `npm run quarks-picture` remakes docs/quarks.png, and prints the table of docs/tutorial-quarks.md.
import { fileURLToPath } from 'node:url';
import { rounded } from '@ektlab/base';
import { plasmaOf } from '@ektlab/grids';
import { simulate, type SimulationFrame } from '@ektlab/simulation';
import { thermalQuarkShare } from '@ektlab/transport';
import type * as ObservablePlot from '@observablehq/plot';
import { chromium } from '@playwright/test';
import { range } from 'd3-array';
import { chromiumOptions } from './chromium.js';
import { COLORS, preparePlots } from './plot-page.js';

declare const Plot: typeof ObservablePlot;

const IMAGE = fileURLToPath(new URL('../docs/quarks.png', import.meta.url));

const NF = 3;
const THERMAL_SHARE = thermalQuarkShare(plasmaOf(NF));
/** Each coupling with the Q_s τ at which it has passed w̃ = 3. */
const RUNS = [
  { lambda: 5, end: 1700 },
  { lambda: 10, end: 440 },
  { lambda: 20, end: 130 },
];
const STEPS = 48;
/** ħc/Q_s for Q_s = 2 GeV. */
const FM_PER_UNIT = 0.19733 / 2;

async function evolveUsualStart(lambda: number, end: number): Promise<readonly SimulationFrame[]> {
  const squared = '(px^2+py^2+100*pz^2)';
  const formula = `18.864/${lambda}*exp(-${squared}/4.86)/sqrt${squared}`;
  const times = range(STEPS + 1).map((step) => end ** (step / STEPS));
  const request = { formula, nf: NF, lambda, times, expansion: 'bjorken' } as const;
  return (await simulate(request, { onWarning: console.error })).frames;
}

/** Where the quarks reach 90% of their thermal share, by a power law between two frames. */
function chemicalEquilibration(frames: readonly SimulationFrame[]): Record<string, number> {
  const wanted = 0.9 * THERMAL_SHARE;
  const at = frames.findIndex(({ moments }) => moments.quarkShare >= wanted);
  const [before, after] = [frames[at - 1], frames[at]].map(
    ({ t, moments }): Record<string, number> => ({ t, ...moments }),
  );
  const part = (wanted - before.quarkShare) / (after.quarkShare - before.quarkShare);
  const [tau, wTilde, temperature, plOverE] = ['t', 'wTilde', 'temperature', 'plOverE'].map(
    (name) => before[name] * (after[name] / before[name]) ** part,
  );
  const etaOverS = (tau * temperature) / (4 * Math.PI * wTilde);
  return { etaOverS, wTilde, tau, fm: tau * FM_PER_UNIT, plOverE };
}

const points: { label: string; wTilde: number; quarkShare: number; plOverE: number }[] = [];
for (const { lambda, end } of RUNS) {
  const frames = await evolveUsualStart(lambda, end);
  const found = Object.entries(chemicalEquilibration(frames));
  const label = `λ = ${lambda}`;
  console.log([label, ...found.map(([name, value]) => `${name} = ${rounded(value)}`)].join(', '));
  for (const { wTilde, quarkShare, plOverE } of frames.map(({ moments }) => moments)) {
    points.push({ label, wTilde, quarkShare, plOverE });
  }
}

const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ deviceScaleFactor: 1.5 });
  await preparePlots(page);
  await page.evaluate(
    ([data, colors, share]) => {
      const color = { domain: [...new Set(data.map(({ label }) => label))], range: colors };
      const panels = [
        { y: 'quarkShare', label: "Quarks' share of the energy", top: 0.72, thermal: share },
        {
          y: 'plOverE',
          label: 'Longitudinal pressure over energy density',
          top: 0.362,
          thermal: 1 / 3,
        },
      ];
      const charts = panels.map(({ y, label, top, thermal }) => {
        const levels = [{ level: thermal, text: 'equilibrium' }];
        if (y === 'quarkShare') levels.push({ level: 0.9 * thermal, text: '90% of it' });
        return Plot.plot({
          ...{ width: 480, height: 360, marginTop: 32, marginBottom: 44, marginLeft: 48, color },
          style: { fontSize: '13px', display: 'inline-block', marginRight: '16px' },
          x: { domain: [0, 3], label: 'w̃ = τT/(4π η/s)', labelAnchor: 'center', ticks: 6 },
          y: { domain: [0, top], label, ticks: 7 },
          marks: [
            Plot.frame({ strokeOpacity: 0.3 }),
            Plot.ruleY(levels, { y: 'level', strokeDasharray: '4 4', strokeOpacity: 0.6 }),
            Plot.text(levels, { y: 'level', text: 'text', frameAnchor: 'left', dx: 6, dy: -9 }),
            Plot.line(data, { x: 'wTilde', y, stroke: 'label', strokeWidth: 2, clip: true }),
          ],
        });
      });
      const legend = Plot.legend({ color, marginLeft: 48, style: { fontSize: '13px' } });
      document.querySelector('main')?.append(legend, ...charts);
    },
    [points, [COLORS[0], COLORS[3], COLORS[4]], THERMAL_SHARE] as const,
  );
  await page.locator('main').screenshot({ path: IMAGE });
  console.log(IMAGE);
} finally {
  await browser.close();
}
