// When a run writes its checkpoint: seldom enough to cost little, and once more if it is stopped.
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { megabytes, rounded, writeAtomically } from '@ektlab/base';
import type { EventNotes, Resumable } from '@ektlab/simulation';
import type { PausedRun } from '@ektlab/transport';
import { sum } from 'd3-array';
import type { TransportListeners } from '../request/schema.js';
import { blocksOf, bytesOf, readCheckpoint } from './file.js';
import { hasRoom } from './folder.js';

/** The share of a run's time that its checkpoints may take. */
const COST = 0.04;
const LEAST_INTERVAL_MS = 5000;
/** Until a checkpoint has been timed: to the system's cache of a disk, and through a queue. */
const BYTES_PER_MS = { written: 1e6, sent: 1e5 };
/** A run that is stopped waits this long for its step to end, if it has at least that much to save. */
const LONGEST_WAIT_MS = 15_000;
const WORTH_SAVING_MS = 2000;

export interface CheckpointOptions {
  readonly path: string;
  /** What to resume from, if that is not at `path`. */
  readonly from?: string;
  /** In seconds. */
  readonly every?: number;
  /** On a queue, the way to the coordinator's disk. */
  readonly remote?: { hasRoom(bytes: number): Promise<boolean>; send(): Promise<unknown> };
}

interface Keeper {
  /** For the run. Its signal follows the caller's, once what is worth saving has been saved. */
  readonly controls: Resumable & { readonly signal: AbortSignal };
  /** Waits for a checkpoint that is on its way. */
  close(): Promise<void>;
}

function sizeOf(arrays: readonly ArrayBufferView[]): number {
  return sum(arrays, ({ byteLength }) => byteLength);
}

/** A checkpoint that cannot be read or written is a warning, and never ends the run. */
export async function openKeeper(
  { name, record }: { readonly name: string; readonly record: string },
  { path, from = path, every, remote }: CheckpointOptions,
  { signal, onNotice, onWarning }: TransportListeners,
): Promise<Keeper> {
  signal?.throwIfAborted();
  const onFault = (reason: string): void =>
    onWarning?.(`${name} cannot resume from the checkpoint ${from}, since ${reason}.`);
  const saved = existsSync(from)
    ? await readCheckpoint<EventNotes>(from, record, onFault)
    : undefined;

  const stopping = new AbortController();
  let [savedAt, pausedAt] = [performance.now(), performance.now()];
  let [stepMs, costMs] = [Infinity, NaN];
  let pending: Promise<void> | undefined;
  let timer: NodeJS.Timeout | undefined;
  let hasWarned = false;

  function stop(): void {
    stopping.abort(signal?.reason);
  }

  function onAbort(): void {
    const isWorthIt = performance.now() - savedAt > Math.max(WORTH_SAVING_MS, 2 * costMs);
    if (!isWorthIt || stepMs > LONGEST_WAIT_MS) return stop();
    onNotice?.(`${name}: finishing this step, to save a checkpoint.`);
    timer = setTimeout(stop, LONGEST_WAIT_MS);
  }

  /** `release` lets the run go on, while the system still flushes the file. */
  async function save(run: PausedRun<EventNotes>, release: () => void): Promise<void> {
    const began = performance.now();
    const blocks = blocksOf(record, run);
    const bytes = sizeOf(blocks);
    const fits = (await hasRoom(dirname(path), bytes)) && (await remote?.hasRoom(bytes)) !== false;
    if (!fits) throw new Error(`Its ${megabytes(bytes)} would leave too little room on the disk.`);
    await writeAtomically(path, async (partial) => {
      await writeFile(partial, bytesOf(blocks));
      costMs = performance.now() - began;
      release();
    });
    const flushed = performance.now();
    await remote?.send();
    costMs += performance.now() - flushed;
  }

  function warn({ message }: Error): void {
    if (!hasWarned) onWarning?.(`${name} goes on without a new checkpoint. ${message}`);
    hasWarned = true;
  }

  async function onPause(run: PausedRun<EventNotes>): Promise<void> {
    const now = performance.now();
    stepMs = now - pausedAt;
    costMs ||= sizeOf(run.arrays) / BYTES_PER_MS[remote ? 'sent' : 'written'];
    const interval =
      every === undefined ? Math.max(LEAST_INTERVAL_MS, costMs / COST) : 1000 * every;
    const isDue = now - savedAt >= interval && (every !== undefined || !pending);
    if (isDue || signal?.aborted) {
      await pending;
      await new Promise<void>((release) => {
        pending = save(run, release)
          .catch(warn)
          .finally(() => {
            pending = undefined;
            release();
          });
      });
      savedAt = performance.now();
    }
    pausedAt = performance.now();
    signal?.throwIfAborted();
  }

  const resume: Resumable['resume'] = saved && {
    notes: saved.notes,
    async read(arrays) {
      if (!(await saved.read(arrays))) return false;
      const { run, members } = saved.notes;
      const member = members ? ` of member ${members.series.length + 1}` : '';
      onNotice?.(
        `${name} resumes from its checkpoint at ${rounded(run.clock.now, 3)} fm${member}.`,
      );
      savedAt = pausedAt = performance.now();
      return true;
    },
  };

  signal?.addEventListener('abort', onAbort);
  if (signal?.aborted) stop();
  return {
    controls: { signal: stopping.signal, onPause, resume },
    async close() {
      signal?.removeEventListener('abort', onAbort);
      clearTimeout(timer);
      await pending;
    },
  };
}
