import type { RunEvent } from '@ektlab/runner';
import { clearProgress, printNotice, showProgress } from './progress.js';

/** Shows an event of a run on stderr. */
export function showRunEvent(event: RunEvent): void {
  if (event.kind === 'notice') return printNotice(event.message);
  const stage = event.stage.padEnd(8);
  switch (event.kind) {
    case 'progress':
      return showProgress(stage, event.fraction, event.detail);
    case 'finished':
      return printNotice(`${stage} done in ${event.seconds.toFixed(1)} s`);
    case 'reused':
      return printNotice(`${stage} reused: its inputs have not changed`);
    default:
      clearProgress();
      showProgress(stage, 0);
  }
}
