import { parentPort, Worker } from 'node:worker_threads';
import { mostThreads } from './address-space.js';
import { packageFile } from './package-files.js';

export interface ThreadPool<Task, Result> {
  run(task: Task): Promise<Result>;
  /** Ends the threads, and rejects the tasks that have not finished. */
  close(): Promise<void>;
}

export interface ThreadPoolOptions<Task, Result> {
  readonly workers: number;
  /** NAME of the `NAME.worker.ts` that passes `perform` to `serveTasks`. */
  readonly name: string;
  /** A pure function, so that it does not matter which thread runs a task. */
  readonly perform: (task: Task) => Result;
}

interface Pending<Task, Result> {
  readonly task: Task;
  resolve(result: Result): void;
  reject(error: Error): void;
}

/**
 * Threads start when there is work for them, and hold the process open only while they work.
 * With one worker, tasks run in the calling thread.
 */
export function createThreadPool<Task, Result>(
  options: ThreadPoolOptions<Task, Result>,
): ThreadPool<Task, Result> {
  const workers = Math.min(options.workers, mostThreads());
  const waiting: Pending<Task, Result>[] = [];
  const threads = new Map<Worker, Pending<Task, Result> | undefined>();
  let closed = false;

  function assignNext(thread: Worker): void {
    const next = waiting.shift();
    threads.set(thread, next);
    if (!next) return void thread.unref();
    thread.ref();
    thread.postMessage(next.task);
  }

  function start(): Worker {
    const script = packageFile(`dist/node/lib/${options.name}.worker.js`);
    // The script is plain JavaScript, and needs none of the parent's loaders or flags.
    const thread = new Worker(script, { execArgv: [] });
    thread.on('message', (result: Result) => {
      threads.get(thread)?.resolve(result);
      assignNext(thread);
    });
    thread.on('error', (error) => {
      const failed = threads.get(thread);
      threads.delete(thread);
      for (const pending of [failed, ...waiting.splice(0)]) pending?.reject(error);
    });
    return thread;
  }

  return {
    async run(task) {
      if (closed) throw new Error('This kernel has been closed.');
      if (workers === 1) return options.perform(task);
      return new Promise((resolve, reject) => {
        waiting.push({ task, resolve, reject });
        const idle = [...threads].find(([, pending]) => !pending)?.[0];
        if (idle) assignNext(idle);
        else if (threads.size < workers) assignNext(start());
      });
    },

    async close() {
      closed = true;
      const error = new Error('This kernel was closed while it was working.');
      for (const pending of [...threads.values(), ...waiting.splice(0)]) pending?.reject(error);
      const running = [...threads.keys()];
      threads.clear();
      await Promise.all(running.map((thread) => thread.removeAllListeners('message').terminate()));
    },
  };
}

/** The body of a worker script. Each result is a new array, whose memory is handed over. */
export function serveTasks<Task>(perform: (task: Task) => Float64Array): void {
  parentPort?.on('message', (task: Task) => {
    const result = perform(task);
    parentPort?.postMessage(result, [result.buffer as ArrayBuffer]);
  });
}
