import type { ListedEvent } from '@ektlab/formats';
import { parseOptions } from '@ektlab/base/parse';
import { runBatch } from './batch.js';
import { beginEvent, performEvent } from './job.js';
import { listEvents } from './request/list-events.js';
import type { TransportOutcome } from './request/outcome.js';
import { prepareRun, readEvent, type TransportRun } from './request/run.js';
import {
  listenersSchema,
  requestSchema,
  type ParsedRequest,
  type TransportListeners,
  type TransportRequest,
} from './request/schema.js';
import type { Results } from './results/results.js';
import { withResults } from './results/with-results.js';

type Work = Pick<TransportOutcome, 'seconds' | 'events'>;

async function runHere(run: TransportRun, results: Results, listed: ListedEvent): Promise<Work> {
  const read = await readEvent(run, listed);
  let seconds = 0;
  const finished = await results.make(read, async () => {
    const task = { ...beginEvent(run, read), workers: run.request.workers };
    const performed = await performEvent(run.dynamics, task, run.destination?.folder ?? '.', run);
    ({ seconds } = performed);
    return performed.finished;
  });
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

/** What `runTransport` does, for a caller that has parsed the request in its own words. */
export async function performRequest(
  request: ParsedRequest,
  listeners: TransportListeners,
): Promise<TransportOutcome> {
  const { events, close } = await listEvents(request);
  try {
    const run = await prepareRun(request, events, listeners);
    const isAlone = events.length === 1 && request.queue === undefined;
    const work = await withResults(run, events, (results) =>
      isAlone ? runHere(run, results, events[0]) : runAsJobs(run, results, events),
    );
    return { times: request.times, ...work, out: run.destination?.path };
  } finally {
    close();
  }
}

/**
 * Does what `ektlab transport` does. One event runs in this process on every core, and its failure
 * rejects. Several run as jobs, and each that fails has an `error` in the outcome.
 */
export async function runTransport(
  request: TransportRequest,
  listeners: TransportListeners = {},
): Promise<TransportOutcome> {
  return performRequest(
    parseOptions('runTransport', requestSchema, request),
    parseOptions('runTransport', listenersSchema, listeners),
  );
}
