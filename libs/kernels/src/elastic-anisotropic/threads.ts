import { createThreadPool } from '@ektlab/base';
import { runBatches, type BatchRunner, type BatchTask, type CoreSetting } from './batches.js';

/** A message to a thread costs as much as some hundred batches, so short tasks travel together. */
const BATCHES_PER_MESSAGE = 8192;
/** Only enough messages wait to keep the threads busy, which bounds the memory of their results. */
const MESSAGES_PER_THREAD = 2;

/** Runs tasks of about equal length on threads. `shared` is what all have in common. */
export function createBatchThreads(
  shared: CoreSetting,
  workers: number,
): { run: BatchRunner; close(): Promise<void> } {
  const perform = (tasks: BatchTask[]): Float64Array[] => tasks.map(runBatches);
  const pool = createThreadPool({ workers, name: 'elastic', perform });

  const run: BatchRunner = async (tasks, take) => {
    const together = Math.ceil(
      Math.min(BATCHES_PER_MESSAGE / tasks[0].count, tasks.length / workers),
    );
    const unsent = tasks.map((task) => ({ ...task, ...shared }));
    const waiting: Promise<Float64Array[]>[] = [];
    let taken = 0;
    while (taken < tasks.length) {
      while (unsent.length > 0 && waiting.length < MESSAGES_PER_THREAD * workers) {
        const results = pool.run(unsent.splice(0, together));
        // A failure is thrown when its turn comes, and those behind it are never awaited.
        results.catch(() => {});
        waiting.push(results);
      }
      const [oldest] = waiting.splice(0, 1);
      for (const result of await oldest) take(result, taken++);
    }
  };
  return { run, close: pool.close };
}
