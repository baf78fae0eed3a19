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
export async function keepBusy(
  { executor, signal }: PoolContext,
  next: (fill: () => void) => Promise<void> | undefined,
): Promise<void> {
  const errors: unknown[] = [];
  let running = 0;
  let wake: (() => void) | undefined;
  const fill = (): void => wake?.();
  const poll = setInterval(fill, CAPACITY_POLL_MS);
  try {
    while (errors.length === 0) {
      while (running < executor.capacity()) {
        signal.throwIfAborted();
        const task = next(fill)?.catch((error) => errors.push(error));
        if (!task) break;
        running++;
        void task.then(() => running--).then(fill);
      }
      if (running === 0) return;
      await new Promise<void>((resolve) => (wake = resolve));
    }
    throw errors[0];
  } finally {
    clearInterval(poll);
  }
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
      fill();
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
