import { mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ListedEvent, NamedEvent } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import { DEFAULT_WORKSPACE, isTaken, withFolderLock, withOutputFile } from '@ektlab/workspace';
import { attemptsIn, clearAttempt, noteAttempt } from './catalogue/attempts.js';
import { openBatchIndex } from './catalogue/batch-index.js';
import type { Destination } from './destination.js';
import { surveyFolder } from './earlier-results.js';
import { Journal } from './journal.js';
import { requestOf } from './request-record.js';
import type { FinishedEvent } from './request.js';
import { readEvent, type TransportRun } from './transport-run.js';

/** How the folder begins that takes the files which had to give way. */
const SET_ASIDE = '.ektlab-earlier-';

type Evolve = () => Promise<FinishedEvent>;

/** Where a run's results go, and what is kept of earlier ones. */
export interface Results {
  /** The event as an earlier run finished it. It may have to be read, to tell. */
  find(listed: ListedEvent): Promise<{ known: FinishedEvent } | { event: NamedEvent }>;
  /** Evolves an event, unless its file would replace what must not be lost. */
  make(event: NamedEvent, evolve: Evolve): Promise<FinishedEvent>;
  /** To be called once every event has succeeded. */
  finish?(): Promise<void>;
}

async function lookUp(
  run: TransportRun,
  journal: Journal,
  listed: ListedEvent,
): ReturnType<Results['find']> {
  const event = await readEvent(run, listed);
  const known = await journal.find(requestOf(run, event));
  return known ? { known } : { event };
}

function note(
  { onWarning }: TransportRun,
  journal: Journal,
  ...[request, finished, hash]: Parameters<Journal['record']>
): Promise<void> {
  return journal
    .record(request, finished, hash)
    .catch(({ message }: Error) => onWarning?.(`${finished.name} cannot be resumed: ${message}`));
}

/** A batch that writes no files notes its observables in the workspace, until it is whole. */
function inWorkspace(run: TransportRun): Results {
  const journal = new Journal(undefined, run.request.workspace ?? DEFAULT_WORKSPACE);
  return {
    find: (listed) => lookUp(run, journal, listed),
    async make(event, evolve) {
      const finished = await evolve();
      await note(run, journal, requestOf(run, event), finished);
      return finished;
    },
    finish: () => journal.finish(),
  };
}

/** One event, with a file of the user's naming or with none. */
function alone(run: TransportRun): Results {
  const { destination, request } = run;
  return {
    find: async (listed) => ({ event: await readEvent(run, listed) }),
    make(event, evolve) {
      if (!destination) return evolve();
      const claim = { overwrite: request.overwrite, request: requestOf(run, event) };
      return withOutputFile(destination.path, claim, async () => {
        const finished = await evolve();
        await clearAttempt(destination.folder, destination.fileOf(event.name));
        return finished;
      });
    },
  };
}

async function inFolder<T>(
  run: TransportRun & { readonly destination: Destination },
  events: readonly ListedEvent[],
  work: (results: Results) => Promise<T>,
): Promise<T> {
  const { folder, fileOf } = run.destination;
  const journal = new Journal(run.destination, DEFAULT_WORKSPACE);
  const attempts = await attemptsIn(folder);
  const { requests, displaced } = await surveyFolder({ ...run, attempts }, journal, events);
  const addToIndex = run.destination.format === 'h5' ? await openBatchIndex(folder) : undefined;
  const waiting = [...displaced];
  let aside: string | undefined;

  function setAside(file: string): string {
    aside ??= mkdtempSync(join(folder, SET_ASIDE));
    renameSync(join(folder, file), join(aside, file));
    return join(aside, file);
  }

  /** Waits for the first event that can be read, so that a slip in `--input` moves nothing. */
  function makeRoom(): void {
    for (const file of waiting.splice(0)) setAside(file);
  }

  async function conclude(file: string): Promise<void> {
    await clearAttempt(folder, file);
    // Without its line in the index, a result is only slower to show.
    await addToIndex?.(file).catch(() => {});
  }

  async function make(event: NamedEvent, evolve: Evolve): Promise<FinishedEvent> {
    const [file, request] = [fileOf(event.name), requestOf(run, event)];
    const path = join(folder, file);
    makeRoom();
    const found = isTaken(path) ? await hashFile(path) : undefined;
    const written = await journal.hashOf(request);
    const isOwn = found !== undefined && found === written;
    // An attempt that was killed may have written this file, or the user may have since.
    const isKnown = written !== undefined || attempts.get(file)?.request === request;
    const kept = found !== undefined && !isOwn && isKnown ? setAside(file) : undefined;
    if (kept && written)
      run.onWarning?.(`${path} has changed since it was written. It is now ${kept}.`);
    const overwrite = run.request.overwrite || isOwn;
    return withOutputFile(path, { overwrite, request }, async () => {
      await noteAttempt(folder, { file, request });
      const finished = await evolve();
      const hash = await hashFile(path);
      await note(run, journal, request, finished, hash);
      await conclude(file);
      if (aside && (kept ? found === hash : displaced.includes(file))) rmSync(join(aside, file));
      return finished;
    });
  }

  async function find(listed: ListedEvent): ReturnType<Results['find']> {
    const request = requests.get(listed.name);
    const known = request === undefined ? undefined : await journal.find(request);
    if (!known) return { event: await readEvent(run, listed) };
    makeRoom();
    await conclude(fileOf(listed.name));
    return { known };
  }

  /** Notes a failure, so that the dashboard never shows an earlier result in its place. */
  async function watched<Value>(name: string, step: Promise<Value>): Promise<Value> {
    try {
      return await step;
    } catch (thrown) {
      const file = fileOf(name);
      const error = thrown instanceof Error ? thrown.message : String(thrown);
      // If the disk is at fault, the event's own error says more than this one's would.
      if (!run.signal?.aborted)
        await noteAttempt(folder, { ...attempts.get(file), file, error }).catch(() => {});
      throw thrown;
    }
  }

  try {
    return await work({
      find: (listed) => watched(listed.name, find(listed)),
      make: (event, evolve) => watched(event.name, make(event, evolve)),
    });
  } finally {
    if (aside && readdirSync(aside).length === 0) rmdirSync(aside);
    else if (aside) run.onNotice?.(`The earlier results that were not replaced are in ${aside}.`);
  }
}

/** Does `work` with the place for the results, which no other command writes to meanwhile. */
export function withResults<T>(
  run: TransportRun,
  events: readonly ListedEvent[],
  work: (results: Results) => Promise<T>,
): Promise<T> {
  const { destination } = run;
  if (destination?.isFolder)
    return withFolderLock(destination.folder, () =>
      inFolder({ ...run, destination }, events, work),
    );
  return work(events.length > 1 ? inWorkspace(run) : alone(run));
}
