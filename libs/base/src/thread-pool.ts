import { Tinypool } from 'tinypool';
import { mostThreads } from './address-space.js';
import { usableCores } from './machine.js';
import { packageFile } from './package-files.js';
import { packError, unpackError } from './packed-error.js';

export interface ThreadPool<Task, Result> {
  run(task: Task): Promise<Result>;
  /** Ends the threads, and rejects the tasks that have not finished. */
  close(): Promise<void>;
}

export interface ThreadPoolOptions<Task, Result> {
  readonly workers: number;
  /** NAME of the `NAME.worker.ts` whose default export is `serveTasks(perform)`. */
  readonly name: string;
  /** A pure function, so that it does not matter which thread runs a task. */
  readonly perform: (task: Task) => Result;
}

/** The longest delay that a timer takes. A thread keeps its compiled code from task to task. */
const IDLE_MILLISECONDS = 2 ** 31 - 1;

let spare: Tinypool | undefined;

function startPool(maxThreads: number): Tinypool {
  // The scripts are plain JavaScript, and need none of the parent's loaders or flags.
  return new Tinypool({ minThreads: 1, maxThreads, idleTimeout: IDLE_MILLISECONDS, execArgv: [] });
}

/**
 * Starts a thread now, for a program that is still loading and will soon work on every core. The
 * first pool that has as many workers as there are cores takes it over.
 */
export function startSpareThread(): void {
  const workers = Math.min(usableCores(), mostThreads());
  if (workers > 1) spare ??= startPool(workers).on('error', () => (spare = undefined));
}

/**
 * Threads start when there is work for them, and hold the process open only while they work.
 * With one worker, tasks run in the calling thread.
 */
export function createThreadPool<Task, Result>(
  options: ThreadPoolOptions<Task, Result>,
): ThreadPool<Task, Result> {
  const workers = Math.min(options.workers, mostThreads());
  const filename = packageFile(`dist/node/lib/${options.name}.worker.js`).href;
  let pool: Tinypool | undefined;
  let ended: Error | undefined;

  async function end(reason: Error): Promise<void> {
    if (ended) return;
    ended = reason;
    await pool?.destroy();
  }

  function start(): Tinypool {
    if (spare?.options.maxThreads !== workers) return startPool(workers).on('error', end);
    const taken = spare;
    spare = undefined;
    return taken.on('error', end);
  }

  return {
    async run(task) {
      if (ended) throw ended;
      if (workers === 1) return options.perform(task);
      // Named with each task, a script that does not load rejects the tasks that wait as well.
      return (pool ??= start()).run(task, { filename }).catch((error) => {
        throw ended ?? (error instanceof Error ? error : unpackError(error));
      });
    },
    close: () => end(new Error('This kernel has been closed.')),
  };
}

/** A thread's task. Its errors are packed, since a cloned error loses its name and its code. */
export function serveTasks<Task>(perform: (task: Task) => unknown): (task: Task) => unknown {
  return async (task) => {
    try {
      return await perform(task);
    } catch (error) {
      throw packError(error);
    }
  };
}

/** Marks a thread's results, so that their memory is handed over and not copied. */
export function transferred(results: readonly Float64Array[]): unknown {
  return Tinypool.move({
    [Tinypool.transferableSymbol]: results.map(({ buffer }) => buffer),
    [Tinypool.valueSymbol]: results,
  } as never);
}
