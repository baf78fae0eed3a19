// All threads share the state, and take the parts of a phase from one counter. The calling thread
// is one of them, and pauses now and then for progress and interruption.
import { setImmediate } from 'node:timers/promises';
import { createThreadPool, serveTasks } from '@ektlab/base';
import type { CollisionModel, CreateCollisions } from '../collisions/collisions.js';
import type { Layout, SharedState } from './layout.js';
import { createPhases, partCount, type Phase } from './phases.js';

/** What each thread needs to work on a run. */
interface SharedRun<Settings> {
  readonly layout: Layout;
  readonly state: SharedState;
  readonly settings: Settings;
}

/** Takes parts of a phase until none is left. It awaits what `after` returns, after each. */
type Worker = (phase: Phase, after?: (fraction: number) => Promise<void>) => Promise<void>;

interface Pool {
  run(phase: Phase, onProgress?: (fraction: number) => void): Promise<void>;
  close(): Promise<void>;
}

const PAUSE_EVERY_MS = 100;

function createWorker<Settings>(
  { layout, state, settings }: SharedRun<Settings>,
  create: CreateCollisions<Settings>,
): Worker {
  const begin = createPhases(layout, state, create(settings, layout.run));
  return async (phase, after) => {
    const parts = partCount(layout, phase);
    let index = Atomics.add(state.next, 0, 1);
    if (index >= parts) return;
    const part = await begin(phase);
    for (; index < parts; index = Atomics.add(state.next, 0, 1)) {
      await part(index);
      await after?.((index + 1) / parts);
    }
  };
}

/** The default export of the worker script of a `CollisionModel`. A thread serves one run. */
export function serveTransport<Settings>(
  create: CreateCollisions<Settings>,
): (task: SharedRun<Settings> & { phase: Phase }) => unknown {
  let worker: Worker | undefined;
  return serveTasks((task) => (worker ??= createWorker(task, create))(task.phase));
}

export function createPool(
  layout: Layout,
  state: SharedState,
  model: CollisionModel,
  { workers, signal }: { workers: number; signal?: AbortSignal },
): Pool {
  const shared = { layout, state, settings: model.settings };
  const worker = createWorker(shared, model.create);
  // Where no thread may start, this one takes every part, and a task has nothing left to do.
  const threads = createThreadPool({ workers, name: model.worker, perform: () => {} });
  let paused = performance.now();
  return {
    async run(phase, onProgress) {
      signal?.throwIfAborted();
      Atomics.store(state.next, 0, 0);
      const others = Array.from({ length: workers - 1 }, () => threads.run({ ...shared, phase }));
      const own = worker(phase, async (fraction) => {
        if (performance.now() - paused < PAUSE_EVERY_MS) return;
        onProgress?.(fraction);
        await setImmediate();
        signal?.throwIfAborted();
        paused = performance.now();
      });
      await Promise.all([own, ...others]);
    },
    async close() {
      // After a failure in another thread, this one must find no more parts.
      Atomics.store(state.next, 0, 2 ** 30);
      await threads.close();
    },
  };
}
