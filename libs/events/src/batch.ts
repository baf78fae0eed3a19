import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile, usableCores, usableMemory } from '@ektlab/base';
import type { ListedEvent } from '@ektlab/formats';
import { mapInPool, openExecutor, type Executor } from '@ektlab/jobs';
import { planEvent, type Chosen } from '@ektlab/simulation';
import { beginEvent, type EventJob, type EventMessage } from './job.js';
import { noticesOf } from './notices.js';
import type { FailedEvent, FinishedEvent } from './request/outcome.js';
import type { RecordedEvent, TransportRun } from './request/run.js';
import type { Results } from './results/results.js';

const WORKER = packageFile('dist/node/lib/events.worker.js');

/** What a worker process takes before it has an event. */
const PROCESS_BYTES = 150 * 2 ** 20;
const USABLE_MEMORY = 0.8;
/** A later event may choose more rays and cells than the first. */
const HEADROOM = 2;

interface Batch extends TransportRun {
  readonly signal: AbortSignal;
  readonly executor: Executor;
  readonly results: Results;
  /** Those of this machine that the events share. A queue's workers give each event one. */
  readonly cores: number;
  /** How many events fit in memory side by side. They go one by one until that is known. */
  places?: number;
}

/** Plans the first event that has to run, to see how many fit. Its job takes over what was chosen. */
async function measure(batch: Batch, { event }: RecordedEvent): Promise<Chosen> {
  const { dynamics, signal, onNotice } = batch;
  const { onTrial } = noticesOf(event.name, dynamics.theory.settings.times, onNotice);
  const plan = await planEvent(dynamics, event, { workers: 1, signal, onTrial });
  const each = HEADROOM * plan.bytes + PROCESS_BYTES;
  batch.places = Math.max(1, Math.floor((USABLE_MEMORY * usableMemory()) / each));
  return { resolution: plan.resolution, warnings: plan.warnings };
}

function capacityOf({ executor, places = 1 }: Batch): number {
  return Math.min(executor.capacity(), places);
}

async function runJob(
  batch: Batch,
  read: RecordedEvent,
  advance: (fraction: number) => void,
): Promise<FinishedEvent> {
  const { executor, destination, signal, onNotice, onWarning } = batch;
  const task = beginEvent(batch, read);
  const chosen = batch.places === undefined ? await measure(batch, read) : undefined;
  advance(0);
  // Whole events share the cores best. Cores that are left over become threads.
  const workers = Math.max(1, Math.floor(batch.cores / capacityOf(batch)));
  const input: EventJob = { ...task, theory: batch.dynamics.theory, workers, chosen };
  const { value } = await executor.run<FinishedEvent, EventMessage>(
    { kind: 'transport', input },
    {
      outputFolder: destination?.folder ?? tmpdir(),
      signal,
      onMessage(message) {
        if ('fraction' in message) advance(message.fraction);
        else if ('notice' in message) onNotice?.(message.notice);
        else onWarning?.(`${read.event.name}: ${message.warning}`);
      },
    },
  );
  return value;
}

async function settle(
  batch: Batch,
  listed: ListedEvent,
  advance: (fraction: number) => void,
): Promise<{ outcome: FinishedEvent | FailedEvent; news: string }> {
  const { destination, results, signal, onWarning } = batch;
  try {
    const found = await results.find(listed);
    if ('known' in found) {
      for (const warning of found.known.warnings) onWarning?.(`${listed.name}: ${warning}`);
      return { outcome: found.known, news: 'reused from an earlier run.' };
    }
    const outcome = await results.make(found, () => runJob(batch, found, advance));
    return { outcome, news: 'done.' };
  } catch (thrown) {
    signal.throwIfAborted();
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    const file = destination && join(destination.folder, destination.fileOf(listed.name));
    if (file && existsSync(file)) onWarning?.(`${file} is left from an earlier run.`);
    return { outcome: { name: listed.name, error }, news: `failed: ${error.message}` };
  }
}

/** Runs events as jobs. One that fails does not stop the others, and none is run twice. */
export async function runBatch(
  run: TransportRun,
  results: Results,
  events: readonly ListedEvent[],
): Promise<(FinishedEvent | FailedEvent)[]> {
  const { request, signal = new AbortController().signal, onNotice, onProgress } = run;
  const cores = request.queue === undefined ? (request.workers ?? usableCores()) : 1;
  const executor = await openExecutor(WORKER, {
    ...request,
    workers: Math.min(cores, events.length),
    log: (line) => onNotice?.(line),
  });
  const places = cores === 1 ? Infinity : undefined;
  const batch: Batch = { ...run, signal, executor, results, cores, places };
  let settled = 0;
  return mapInPool(
    { signal, executor: { capacity: () => capacityOf(batch) } },
    events,
    async (listed, _, advance) => {
      const { outcome, news } = await settle(batch, listed, advance);
      onNotice?.(`[${++settled}/${events.length}] ${listed.name} ${news}`);
      return outcome;
    },
    onProgress,
  ).finally(() => executor.close());
}
