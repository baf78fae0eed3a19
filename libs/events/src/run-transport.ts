import { join } from 'node:path';
import { parseOptions } from '@ektlab/base/parse';
import { musicInput, type EventList } from '@ektlab/formats';
import { renameOptions, withOptionNames } from '@ektlab/simulation';
import { withFolderLock } from '@ektlab/workspace';
import { runBatch } from './batch.js';
import { withCheckpoint, withCheckpointFolder } from './checkpoint/folder.js';
import { beginEvent, performEvent } from './job.js';
import { listEvents } from './request/list-events.js';
import type { TransportOutcome } from './request/outcome.js';
import { prepareRun, type RunListeners, type TransportRun } from './request/run.js';
import {
  listenersSchema,
  requestSchema,
  type ParsedRequest,
  type TransportListeners,
  type TransportRequest,
} from './request/schema.js';
import { inFolder } from './results/folder.js';
import { byItself, inWorkspace, type Done, type Settle } from './results/results.js';
import { withTable } from './results/table.js';

async function runHere(run: TransportRun, settle: Settle): Promise<Done> {
  let seconds = 0;
  const finished = await settle(run.events[0], async (read) => {
    const { workers, checkpointEvery: every } = run.request;
    const task = { ...beginEvent(run, read), workers };
    const performed = await withCheckpoint(run, read, ({ folder, name }) => {
      const checkpoint = { path: join(folder, name), every };
      return performEvent(run.dynamics, { ...task, checkpoint }, folder, run);
    });
    ({ seconds } = performed);
    return performed.finished;
  });
  return { seconds, events: [finished] };
}

function carryOut(run: TransportRun): Promise<Done> {
  const { destination, events, isAlone } = run;
  const work = isAlone ? runHere : runBatch;
  if (!destination?.isFolder) return (events.length > 1 ? inWorkspace : byItself)(run, work);
  return withFolderLock(destination.folder, () => inFolder({ ...run, destination }, work));
}

/** Each event has a grid of its own, and so its own lines. Those that were reused need them too. */
function withMusicInput(run: TransportRun, event: Done['events'][number]): typeof event {
  const { destination, request } = run;
  if (destination?.format !== 'music' || 'error' in event) return event;
  const path = join(destination.folder, destination.fileOf(event.name));
  const lines = musicInput(path, { lattice: event.lattice, times: request.times });
  if (lines === undefined) return event;
  run.onNotice?.(lines);
  return { ...event, musicInput: lines };
}

/**
 * What `runTransport` does, for a caller that has parsed the request in its own words. It may have
 * listed the events too, and then that `list` is closed here.
 */
export async function performRequest(
  request: ParsedRequest,
  listeners: RunListeners,
  list?: EventList,
): Promise<TransportOutcome> {
  const { events, close } = list ?? (await listEvents(request));
  try {
    const run = await prepareRun(request, events, listeners);
    const done = await withTable(run, () => withCheckpointFolder(run, () => carryOut(run)));
    const outcomes = done.events.map((event) => withMusicInput(run, event));
    return { times: request.times, ...done, events: outcomes, out: run.destination?.path };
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
  const parsed = parseOptions('runTransport', requestSchema, request);
  const { onNotice, onWarning, ...rest } = parseOptions('runTransport', listenersSchema, listeners);
  const outcome = await performRequest(parsed, {
    ...rest,
    onNotice: (message) => onNotice?.(withOptionNames(message, requestSchema)),
    onWarning: (message) => onWarning?.(withOptionNames(message, requestSchema)),
  }).catch((error) => Promise.reject(renameOptions(error, requestSchema)));
  for (const event of outcome.events)
    if ('error' in event) renameOptions(event.error, requestSchema);
  return outcome;
}
