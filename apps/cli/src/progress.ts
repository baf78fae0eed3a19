import { SingleBar } from 'cli-progress';

export interface ProgressBar {
  /** `fraction` runs from 0 to 1. */
  update(fraction: number, detail?: string): void;
  stop(): void;
}

const STEPS = 1000;

/** A bar on stderr if that is a terminal, else a line every ten seconds. */
export function startProgress(label: string): ProgressBar {
  if (!process.stderr.isTTY) return startProgressLines(label);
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

/** Shows the progress of `work`, from its first report until it ends. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  let bar: ProgressBar | undefined;
  try {
    return await work((fraction) => (bar ??= startProgress(label)).update(fraction));
  } finally {
    bar?.stop();
  }
}

function startProgressLines(label: string): ProgressBar {
  let printed = performance.now();
  return {
    update(fraction, detail = '') {
      if (performance.now() - printed < 10_000) return;
      printed = performance.now();
      console.error(`${label} ${Math.floor(fraction * 100)}% ${detail}`.trimEnd());
    },
    stop: () => undefined,
  };
}
