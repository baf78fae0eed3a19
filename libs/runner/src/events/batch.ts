import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInputError, usableCores, usableMemory, VERSION } from '@ektlab/base';
import type { Executor } from '@ektlab/jobs';
import type { ListedEvent, NamedEvent } from '@ektlab/transport';
import { DEFAULT_WORKSPACE } from '@ektlab/workspace';
import { openExecutor } from '../run/executor.js';
import { fingerprintOf } from '../run/fingerprint.js';
import { mapInPool } from '../run/pool.js';
import { revisionsOf } from '../run/revisions.js';
import { transportJob, type EventMessage } from './job.js';
import { Journal } from './journal.js';
import type { FailedEvent, FinishedEvent } from './request.js';
import {
  announce,
  estimateNotice,
  readEvent,
  reportMismatch,
  taskOf,
  type TransportRun,
} from './transport-run.js';

/** What a worker process takes before it has an event. */
const PROCESS_BYTES = 150 * 2 ** 20;
const USABLE_MEMORY = 0.8;

interface Batch extends TransportRun {
  readonly signal: AbortSignal;
  readonly executor: Executor;
  readonly journal: Journal;
  /** For each event. */
  readonly threads: number;
}

/** How many events fit in memory side by side, going by the first that can be run. */
async function mostAtOnce(run: TransportRun, events: readonly ListedEvent[]): Promise<number> {
  const memory = USABLE_MEMORY * usableMemory();
  for (const listed of events) {
    run.signal?.throwIfAborted();
    try {
      const { bytes } = run.checked.plan(await readEvent(run, listed), 1);
      return Math.max(1, Math.floor(memory / (bytes + PROCESS_BYTES)));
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
  const processes = Math.min(cores, events.length, await mostAtOnce(run, events));
  return { processes, threads: Math.floor(cores / processes) };
}

/** Where the event came from is left out, so that a batch resumes after its folder has moved. */
function fingerprintOfEvent({ checked, destination }: Batch, event: NamedEvent): string {
  const { name, lattice, energy, tensor } = event;
  const { identity } = checked;
  return fingerprintOf({
    VERSION,
    revisions: revisionsOf(transportJob.dependsOn),
    identity,
    format: destination?.format,
    name,
    lattice,
    energy,
    tensor,
  });
}

async function runJob(
  batch: Batch,
  event: NamedEvent,
  onFraction: (fraction: number) => void,
): Promise<{ finished: FinishedEvent; hash?: string }> {
  const { executor, destination, signal, threads, onNotice, onWarning } = batch;
  const { value, files } = await executor.run<FinishedEvent, EventMessage>(
    { kind: transportJob.name, input: taskOf(batch, event, threads) },
    {
      outputFolder: destination?.folder ?? tmpdir(),
      signal,
      onMessage(message) {
        if ('fraction' in message) onFraction(message.fraction);
        else if ('seconds' in message) onNotice?.(estimateNotice(event.name, message.seconds));
        else onWarning?.(`${event.name}: ${message.warning}`);
      },
    },
  );
  return { finished: value, hash: Object.values(files).at(0)?.hash };
}

async function settle(
  batch: Batch,
  listed: ListedEvent,
  onFraction: (fraction: number) => void,
): Promise<{ outcome: FinishedEvent | FailedEvent; verb: string }> {
  const { destination, journal, signal, onWarning } = batch;
  try {
    const event = await readEvent(batch, listed);
    const fingerprint = fingerprintOfEvent(batch, event);
    const known = await journal.find(fingerprint);
    if (known) {
      for (const warning of known.warnings) onWarning?.(`${event.name}: ${warning}`);
      return { outcome: known, verb: 'reused from an earlier run' };
    }

    announce(batch, event);
    const { finished, hash } = await runJob(batch, event, onFraction);
    reportMismatch(batch, finished);
    await journal
      .record(fingerprint, finished, hash)
      .catch(({ message }: Error) => onWarning?.(`${event.name} cannot be resumed: ${message}`));
    return { outcome: finished, verb: 'done' };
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
  events: readonly ListedEvent[],
): Promise<(FinishedEvent | FailedEvent)[]> {
  const { queue, workspace = DEFAULT_WORKSPACE } = run.request;
  const { signal = new AbortController().signal } = run;
  const { processes, threads } = await shareCores(run, events);
  const journal = new Journal(run.destination, workspace);
  const executor = await openExecutor({
    workers: processes,
    queue,
    log: (line) => run.onNotice?.(line),
  });
  try {
    const outcomes = await runAll({ ...run, signal, executor, journal, threads }, events);
    if (outcomes.every((outcome) => !('error' in outcome))) await journal.finish();
    return outcomes;
  } finally {
    await executor.close();
  }
}
