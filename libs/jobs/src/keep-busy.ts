import type { Executor } from './executor.js';

interface PoolContext {
  readonly executor: Pick<Executor, 'capacity'>;
  readonly signal: AbortSignal;
}

/** How often to look whether workers have joined, in milliseconds. */
const CAPACITY_POLL_MS = 1000;

/**
 * Keeps the executor busy with the tasks that `next` starts, until it has none to start and none is
 * under way. Tasks start as late as they can, so that each profits from those before it. A task
 * that has raised the capacity may call `fill`, to have it used at once.
 */
export function keepBusy(
  run: PoolContext,
  next: (fill: () => void) => Promise<void> | undefined,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let running = 0;
    let failed = false;
    const poll = setInterval(fill, CAPACITY_POLL_MS);

    function fail(error: unknown): void {
      failed = true;
      clearInterval(poll);
      reject(error);
    }

    function fill(): void {
      try {
        while (!failed && running < run.executor.capacity()) {
          run.signal.throwIfAborted();
          const task = next(fill);
          if (!task) break;
          running++;
          task.then(() => {
            running--;
            fill();
          }, fail);
        }
      } catch (error) {
        fail(error);
      }
      if (running === 0) {
        clearInterval(poll);
        resolve();
      }
    }

    fill();
  });
}

/**
 * Like `Promise.all(items.map(work))`, with no more under way than the executor can take. `work`
 * may say through `advance` what share of its item is done, and `onProgress` hears that of them all.
 */
export async function mapInPool<Item, Result>(
  run: PoolContext,
  items: readonly Item[],
  work: (item: Item, index: number, advance: (fraction: number) => void) => Promise<Result>,
  onProgress?: (fraction: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const underWay = new Map<number, number>();
  let [started, finished] = [0, 0];
  const report = (): void =>
    onProgress?.([...underWay.values()].reduce((a, b) => a + b, finished) / items.length);

  await keepBusy(run, (fill) => {
    if (started === items.length) return undefined;
    const index = started++;
    const advance = (fraction: number): void => {
      underWay.set(index, fraction);
      report();
      // Later, since a task that has only just been started is not yet counted.
      queueMicrotask(fill);
    };
    return work(items[index], index, advance).then((result) => {
      results[index] = result;
      underWay.delete(index);
      finished++;
      report();
    });
  });
  return results;
}
