import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { LaunchOptions } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

/** Without these, Chromium calls its maker's servers as it starts. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Launches the browser that `EKTLAB_CHROMIUM` names, or else the one on PATH. */
export function chromiumOptions(): LaunchOptions {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.EKTLAB_CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) {
    throw new Error(
      'There is no chromium on PATH. Install it, or give its path in EKTLAB_CHROMIUM.',
    );
  }
  return { executablePath, args: FLAGS };
}
