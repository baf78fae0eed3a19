import type { RunEvent } from '@ektlab/runner';
import { startProgress, type ProgressBar } from './progress.js';

/** Shows a run's events on stderr. */
export function showRun(): { onEvent(event: RunEvent): void; stop(): void } {
  let bar: ProgressBar | undefined;

  function stop(): void {
    bar?.stop();
    bar = undefined;
  }

  function onEvent(event: RunEvent): void {
    if (event.kind === 'progress') {
      bar ??= startProgress(event.stage.padEnd(8));
      bar.update(event.fraction, event.detail);
      return;
    }
    stop();
    if (event.kind === 'notice') console.error(event.message);
    else if (event.kind === 'finished')
      console.error(`${event.stage.padEnd(8)} done in ${event.seconds.toFixed(1)} s`);
    else if (event.kind === 'reused')
      console.error(`${event.stage.padEnd(8)} reused: its inputs have not changed`);
    else bar = startProgress(event.stage.padEnd(8));
  }

  return { onEvent, stop };
}
