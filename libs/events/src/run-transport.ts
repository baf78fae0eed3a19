import type { ListedEvent } from '@ektlab/formats';
import { checkSettings, type TransportSettings } from '@ektlab/simulation';
import { runBatch } from './batch.js';
import { endingWarnings, prepareDestination } from './destination.js';
import { performEvent } from './job.js';
import { listEvents } from './list-events.js';
import { withRecordedPhysics } from './recorded-physics.js';
import type { TransportListeners, TransportOutcome, TransportRequest } from './request.js';
import { withResults, type Results } from './results.js';
import { announce, readEvent, reportMismatch, taskOf, type TransportRun } from './transport-run.js';

type Work = Pick<TransportOutcome, 'seconds' | 'events'>;

/** The fields of a request that say which events to run, where, and where to put them. */
const LOGISTICS: Record<Exclude<keyof TransportRequest, keyof TransportSettings>, true> = {
  input: true,
  step: true,
  energy: true,
  size: true,
  cells: true,
  out: true,
  overwrite: true,
  format: true,
  run: true,
  workspace: true,
  workers: true,
  queue: true,
  allowOpenQueue: true,
};

function settingsOf(request: TransportRequest): TransportSettings {
  const entries = Object.entries(request).filter(([name]) => !Object.hasOwn(LOGISTICS, name));
  return { ...Object.fromEntries(entries), times: request.times };
}

async function runHere(run: TransportRun, results: Results, listed: ListedEvent): Promise<Work> {
  const { request, destination, signal, onProgress, onNotice, onWarning } = run;
  const event = await readEvent(run, listed);
  let seconds = 0;
  const finished = await results.make(event, async () => {
    announce(run, event);
    const task = taskOf(run, event, request.workers);
    const performed = await performEvent(task, destination?.folder ?? '.', {
      signal,
      onProgress,
      onWarning,
      onNotice,
    });
    ({ seconds } = performed);
    return performed.finished;
  });
  reportMismatch(run, finished);
  return { seconds, events: [finished] };
}

async function runAsJobs(
  run: TransportRun,
  results: Results,
  listed: readonly ListedEvent[],
): Promise<Work> {
  const start = performance.now();
  const events = await runBatch(run, results, listed);
  if (events.length === 1 && 'error' in events[0]) throw events[0].error;
  return { seconds: (performance.now() - start) / 1000, events };
}

/**
 * Does what `ektlab transport` does. One event runs in this process on every core, and its failure
 * rejects. Several run as jobs, and each that fails has an `error` in the outcome.
 */
export async function runTransport(
  request: TransportRequest,
  listeners: TransportListeners = {},
): Promise<TransportOutcome> {
  const { events, close } = await listEvents(request);
  try {
    const settings = withRecordedPhysics(settingsOf(request), events, listeners.onNotice);
    const checked = await checkSettings(settings);
    const destination = prepareDestination(
      request,
      events.map(({ name }) => name),
    );
    for (const warning of [...checked.warnings, ...endingWarnings(request)])
      listeners.onWarning?.(warning);
    const run = { ...listeners, request, settings, checked, destination };
    const isAlone = events.length === 1 && request.queue === undefined;
    const work = await withResults(run, events, (results) =>
      isAlone ? runHere(run, results, events[0]) : runAsJobs(run, results, events),
    );
    return { times: request.times, ...work, out: destination?.path };
  } finally {
    close();
  }
}
