import type { RunEvent } from '@ektlab/runner';
import { clearProgress, printNotice, showProgress } from './progress.js';

/** Shows an event of a run on stderr. */
export function showRunEvent(event: RunEvent): void {
  if (event.kind === 'notice') return printNotice(event.message);
  const stage = event.stage.padEnd(8);
  if (event.kind === 'progress') return showProgress(stage, event.fraction, event.detail);
  if (event.kind === 'reused') return printNotice(`${stage} reused: its inputs have not changed`);
  if (event.kind === 'finished')
    return printNotice(`${stage} done in ${event.seconds.toFixed(1)} s`);
  clearProgress();
  showProgress(stage, 0);
}
