import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInputError, packageFile, usableCores, usableMemory } from '@ektlab/base';
import type { ListedEvent, NamedEvent } from '@ektlab/formats';
import { mapInPool, openExecutor, type Executor } from '@ektlab/jobs';
import type { EventMessage } from './job.js';
import type { FailedEvent, FinishedEvent } from './request.js';
import type { Results } from './results.js';
import { announce, readEvent, reportMismatch, taskOf, type TransportRun } from './transport-run.js';

/** What a worker process takes before it has an event. */
const PROCESS_BYTES = 150 * 2 ** 20;
const USABLE_MEMORY = 0.8;
/** A later event may choose more rays and cells than the first. */
const HEADROOM = 2;

interface Batch extends TransportRun {
  readonly signal: AbortSignal;
  readonly executor: Executor;
  readonly results: Results;
  /** For each event. */
  readonly threads: number;
}

/** How many events fit in memory side by side, going by the first that can be run. */
async function mostAtOnce(run: TransportRun, events: readonly ListedEvent[]): Promise<number> {
  const memory = USABLE_MEMORY * usableMemory();
  for (const listed of events) {
    run.signal?.throwIfAborted();
    try {
      const { bytes } = await run.checked.plan(await readEvent(run, listed), 1);
      return Math.max(1, Math.floor(memory / (HEADROOM * bytes + PROCESS_BYTES)));
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return 1;
}

/** Whole events share the cores best. Cores that are left over become threads. */
async function shareCores(
  run: TransportRun,
  events: readonly ListedEvent[],
): Promise<{ processes?: number; threads: number }> {
  const { queue, workers: cores = usableCores() } = run.request;
  if (queue !== undefined) return { threads: 1 };
  const most = Math.min(cores, events.length);
  const processes = most === 1 ? 1 : Math.min(most, await mostAtOnce(run, events));
  return { processes, threads: Math.floor(cores / processes) };
}

async function runJob(
  batch: Batch,
  event: NamedEvent,
  onFraction: (fraction: number) => void,
): Promise<FinishedEvent> {
  const { executor, destination, signal, threads, onNotice, onWarning } = batch;
  announce(batch, event);
  const { value } = await executor.run<FinishedEvent, EventMessage>(
    { kind: 'transport', input: taskOf(batch, event, threads) },
    {
      outputFolder: destination?.folder ?? tmpdir(),
      signal,
      onMessage(message) {
        if ('fraction' in message) onFraction(message.fraction);
        else if ('notice' in message) onNotice?.(message.notice);
        else onWarning?.(`${event.name}: ${message.warning}`);
      },
    },
  );
  reportMismatch(batch, value);
  return value;
}

async function settle(
  batch: Batch,
  listed: ListedEvent,
  onFraction: (fraction: number) => void,
): Promise<{ outcome: FinishedEvent | FailedEvent; verb: string }> {
  const { destination, results, signal, onWarning } = batch;
  try {
    const found = await results.find(listed);
    if ('known' in found) {
      for (const warning of found.known.warnings) onWarning?.(`${listed.name}: ${warning}`);
      return { outcome: found.known, verb: 'reused from an earlier run' };
    }
    const outcome = await results.make(found.event, () => runJob(batch, found.event, onFraction));
    return { outcome, verb: 'done' };
  } catch (thrown) {
    signal.throwIfAborted();
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const file = destination && join(destination.folder, destination.fileOf(listed.name));
    if (file && existsSync(file)) onWarning?.(`${file} is left from an earlier run.`);
    return { outcome: { name: listed.name, error }, verb: 'failed' };
  }
}

function runAll(
  batch: Batch,
  events: readonly ListedEvent[],
): Promise<(FinishedEvent | FailedEvent)[]> {
  const underWay = new Map<ListedEvent, number>();
  let settled = 0;
  function showProgress(): void {
    const done = [...underWay.values()].reduce((sum, fraction) => sum + fraction, settled);
    batch.onProgress?.(done / events.length);
  }
  return mapInPool(batch, events, async (listed) => {
    const { outcome, verb } = await settle(batch, listed, (fraction) => {
      underWay.set(listed, fraction);
      showProgress();
    });
    underWay.delete(listed);
    const cause = 'error' in outcome ? `: ${outcome.error.message}` : '.';
    batch.onNotice?.(`[${++settled}/${events.length}] ${listed.name} ${verb}${cause}`);
    showProgress();
    return outcome;
  });
}

/** Runs events as jobs. One that fails does not stop the others, and none is run twice. */
export async function runBatch(
  run: TransportRun,
  results: Results,
  events: readonly ListedEvent[],
): Promise<(FinishedEvent | FailedEvent)[]> {
  const { queue, allowOpenQueue } = run.request;
  const { signal = new AbortController().signal } = run;
  const { processes, threads } = await shareCores(run, events);
  const executor = await openExecutor(packageFile('dist/node/lib/events.worker.js'), {
    workers: processes,
    queue,
    allowOpenQueue,
    log: (line) => run.onNotice?.(line),
  });
  try {
    const outcomes = await runAll({ ...run, signal, executor, results, threads }, events);
    if (outcomes.every((outcome) => !('error' in outcome))) await results.finish?.();
    return outcomes;
  } finally {
    await executor.close();
  }
}
