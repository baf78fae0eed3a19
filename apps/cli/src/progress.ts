// What a command tells on stderr while it works. There is one terminal, and so one bar at a time.
import { seldom } from '@ektlab/base';
import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';
import { CLIENT_FOLDER, tellClient } from './client.js';

/** `fraction` runs from 0 to 1. */
type OnProgress = (fraction: number, detail?: string) => void;

interface Display {
  update: OnProgress;
  stop?(): void;
}

const STEPS = 1000;

let display: Display | undefined;

function startBar(label: string): Display {
  // Loaded only now, so that commands without a bar start sooner.
  const { SingleBar }: typeof CliProgress = createRequire(import.meta.url)('cli-progress');
  const bar = new SingleBar({
    format: `${label} [{bar}] {percentage}% {duration_formatted} {detail}`,
    barsize: 24,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(STEPS, 0, { detail: '' });
  return {
    update: (fraction, detail = '') => bar.update(Math.floor(fraction * STEPS), { detail }),
    stop: () => bar.stop(),
  };
}

function printing(milliseconds: number, print: OnProgress): Display {
  return { update: seldom(milliseconds, print) };
}

function startDisplay(label: string): Display {
  if (CLIENT_FOLDER) return printing(100, (fraction, detail) => tellClient({ fraction, detail }));
  if (process.stderr.isTTY) return startBar(label);
  return printing(10_000, (fraction, detail = '') =>
    console.error(`${label} ${Math.floor(fraction * 100)}% ${detail}`.trimEnd()),
  );
}

/** A bar if stderr is a terminal, else a line every ten seconds, until `clearProgress`. */
export function showProgress(label: string, fraction: number, detail?: string): void {
  display ??= startDisplay(label);
  display.update(fraction, detail);
}

export function clearProgress(): void {
  display?.stop?.();
  display = undefined;
}

/** Shows the progress of `work`, from its first report until it ends. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: OnProgress) => Promise<Result>,
): Promise<Result> {
  // Work that was interrupted may go on reporting.
  let isOver = false;
  try {
    return await work((fraction, detail) => {
      if (!isOver) showProgress(label, fraction, detail);
    });
  } finally {
    isOver = true;
    clearProgress();
  }
}

/** Prints a line of its own. The next report of progress brings the bar back. */
export function printNotice(message: string): void {
  if (CLIENT_FOLDER) return tellClient({ notice: message });
  clearProgress();
  console.error(message);
}

export function printWarning(warning: string): void {
  if (CLIENT_FOLDER) tellClient({ warning });
  else printNotice(`warning: ${warning}`);
}
