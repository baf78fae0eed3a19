import { HEARTBEAT_MS, type StageName } from '@ektlab/workspace';
import type { AnyRun } from '../run/context.js';
import type { Progress } from '../run/stage.js';
import { createPaceMeter } from './pace.js';

export interface StageProgress {
  readonly report: Progress;
  /** The stage's wall time, with that of earlier runs. */
  seconds(): number;
  stop(): void;
}

/** Stores and emits a stage's progress. It repeats the last while nothing ends, so that a stall shows. */
export function trackProgress(run: AnyRun, stage: StageName, spent: number): StageProgress {
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  const meter = createPaceMeter();
  let last = { done: 0, total: 1, detail: '' };

  function publish(counts: { done?: number; total?: number } = {}): void {
    if (run.signal.aborted) return;
    const now = elapsed();
    const change = { ...counts, seconds: spent + now, pace: meter.paceAt(now) };
    run.store.updateStage(run.experimentId, stage, change);
    run.emit({ kind: 'progress', stage, fraction: last.done / last.total, detail: last.detail });
  }

  const timer = setInterval(() => {
    try {
      publish();
    } catch {
      // The heartbeat writes to the same store, and ends the run if it cannot.
    }
  }, HEARTBEAT_MS);
  return {
    report(done, total, detail) {
      last = { done, total, detail };
      meter.record(elapsed(), done);
      publish({ done, total });
    },
    seconds: () => spent + elapsed(),
    stop: () => clearInterval(timer),
  };
}
