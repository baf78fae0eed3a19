// How soon the Events view is usable with a batch of 2,000 events of five times each: 20 are evolved,
// and each is copied 100 times. Every opening is cold, in a new Chromium page against a newly started
// server. The time runs from navigation until the plots are painted, and is the median of three.
// The folder is measured first with no index, as after a copy, and then with that which a batch keeps.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { JOURNAL_FOLDER, openBatchIndex, runTransport } from '@ektlab/events';
import { chromiumOptions } from '../chromium.js';
import { repeated } from '../clock.js';
import { secondsAtNextPaint, withView } from '../dashboard-page.js';
import { scratchFolder } from '../scratch.js';
import { report } from './report.js';
import { medianOf } from './statistics.js';

const [EVOLVED, EVENTS, REPEATS] = [20, 2000, 3];
const FILES = Array.from({ length: EVENTS }, (_, number) => `event_${number}.h5`);
const WHOLE = 'text=2,000 of 2,000 events';

function writeInput(folder: string, number: number): string {
  const centres = Array.from({ length: 16 }, (_, i) => (i - 7.5) / 2);
  const rows = centres.map((y) =>
    centres.map((x) => (number + 1) * Math.exp(-x * x - (y * y * (number + 5)) / 25)).join(' '),
  );
  const path = join(folder, `${number}.dat`);
  writeFileSync(
    path,
    `# event ${number}\n# b = ${EVOLVED - number}\n# npart = ${number}\n${rows.join('\n')}\n`,
  );
  return path;
}

async function secondsUntil(selector: string, fragment = ''): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(600_000);
  return withView(page, { workspace, fragment: `view=events${fragment}`, selector }, () =>
    secondsAtNextPaint(page),
  );
}

async function reportMedian(label: string, measure: () => Promise<number>): Promise<void> {
  report(label, medianOf(await repeated(REPEATS, measure)), 's', { atMost: 2 });
}

const scratch = scratchFolder();
const [out, workspace] = [join(scratch, 'evolved/'), join(scratch, 'workspace')];
const browser = await chromium.launch(chromiumOptions());
try {
  const input = Array.from({ length: EVOLVED }, (_, number) => writeInput(scratch, number));
  const times = [0.2, 0.4, 0.6, 0.8, 1];
  const coarse = { step: 0.5, azimuths: 8, polarStep: 1 };
  await runTransport({ input, out, times, collisions: 'none', ...coarse });
  const folder = join(workspace, 'events', 'batch');
  mkdirSync(join(folder, JOURNAL_FOLDER), { recursive: true });
  FILES.forEach((file, number) =>
    copyFileSync(join(out, FILES[number % EVOLVED]), join(folder, file)),
  );

  await reportMedian('With no index, until the first events show', () =>
    secondsUntil('.event-name'),
  );
  report('With no index, until all 2,000 show', await secondsUntil(WHOLE), 's');

  const addToIndex = await openBatchIndex(folder);
  for (const file of FILES) await addToIndex(file);
  await reportMedian('A batch of 2,000 events, until usable', () => secondsUntil(WHOLE));
  await reportMedian('The maps of its last event', () =>
    secondsUntil('[data-mark=map]', `&event=event_${EVENTS - 1}`),
  );
} finally {
  await browser.close();
}
