// All threads share the state, and take the parts of a phase from one counter. The calling thread
// is one of them, and pauses now and then for progress and interruption.
import { setImmediate } from 'node:timers/promises';
import { createThreadPool } from '@ektlab/base';
import type { CollisionModel, CreateCollisions } from '../collisions/collisions.js';
import { partsOf, sharedStateOf, type Job, type Phase, type SharedState } from './job.js';
import { createPhases } from './phases.js';

interface Task {
  readonly job: Job;
  readonly phase: Phase;
}

/** Takes parts of a phase until none is left. It awaits what `after` returns, after each. */
type Hand = (phase: Phase, after?: (fraction: number) => Promise<void> | void) => Promise<void>;

export interface Crew {
  run(phase: Phase, onProgress?: (fraction: number) => void): Promise<void>;
  close(): Promise<void>;
}

const PAUSE_EVERY_MS = 100;

function createHand<Settings>(
  job: Job,
  state: SharedState,
  create: CreateCollisions<Settings>,
): Hand {
  const { layout } = job;
  const begin = createPhases(layout, state, create(job.settings as Settings, layout.run));
  return async (phase, after) => {
    const parts = partsOf(layout, phase.kind);
    let index = Atomics.add(state.next, 0, 1);
    if (index >= parts) return;
    const part = await begin(phase);
    for (; index < parts; index = Atomics.add(state.next, 0, 1)) {
      await part(index);
      await after?.((index + 1) / parts);
    }
  };
}

/** The default export of the worker script of a `CollisionModel`. A thread serves one job. */
export function serveTransport<Settings>(
  create: CreateCollisions<Settings>,
): (task: Task) => Promise<void> {
  let hand: Hand | undefined;
  return ({ job, phase }) => (hand ??= createHand(job, sharedStateOf(job), create))(phase);
}

export function createCrew(
  job: Job,
  state: SharedState,
  model: CollisionModel,
  { workers, signal }: { workers: number; signal?: AbortSignal },
): Crew {
  const hand = createHand(job, state, model.create);
  const perform = ({ phase }: Task): Promise<void> => hand(phase);
  const pool = createThreadPool({ workers, name: model.worker, perform });
  let paused = performance.now();
  return {
    async run(phase, onProgress) {
      signal?.throwIfAborted();
      Atomics.store(state.next, 0, 0);
      const others = Array.from({ length: workers - 1 }, () => pool.run({ job, phase }));
      const own = hand(phase, async (fraction) => {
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
      await pool.close();
    },
  };
}
