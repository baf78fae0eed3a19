// The threads that work on a run beside the calling one. A thread takes as long to start as several
// steps of a small run, so nothing waits for that: each joins in as soon as it is ready.
import { createThreadPool } from '@ektlab/base';
import { abandonPhase } from './layout.js';
import type { Phase, SharedRun } from './phases.js';

interface Helpers {
  /** While some are, the calling thread should often let the event loop turn, to hear from them. */
  areStarting(): boolean;
  /** Has them take parts of a phase while `own` does. Rejects if any thread has failed. */
  share(phase: Phase, own: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** `workers` counts the calling thread. `name` is that of the worker script. */
export function startHelpers(shared: SharedRun<unknown>, name: string, workers: number): Helpers {
  // Where no thread may start, the calling one takes every part, and a task has nothing left to do.
  const threads = createThreadPool({ workers, name, perform: () => {} });
  let ready = 0;
  let current: { phase: Phase; tasks: Promise<void>[] } | undefined;
  let failure: unknown;

  function fail(error: unknown): void {
    failure ??= error;
    abandonPhase(shared.state);
  }

  function join(): void {
    current?.tasks.push(threads.run({ ...shared, phase: current.phase }).catch(fail));
  }

  for (let helper = 1; helper < workers; helper++) {
    threads.run(shared).then(() => {
      ready++;
      join();
    }, fail);
  }

  return {
    areStarting: () => ready < workers - 1,
    async share(phase, own) {
      const { tasks } = (current = { phase, tasks: [] });
      for (let helper = 0; helper < ready; helper++) join();
      await own();
      current = undefined;
      await Promise.all(tasks);
      if (failure) throw failure;
    },
    close() {
      abandonPhase(shared.state);
      return threads.close();
    },
  };
}
