// Results that have no folder of their own. Those that have one are in folder.ts.
import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { ListedEvent } from '@ektlab/formats';
import { BATCHES_FOLDER, withOutputFile } from '@ektlab/workspace';
import { clearAttempt, clearEntry, entriesIn, noteEntry } from '../journal/journal.js';
import type { FinishedEvent, TransportOutcome } from '../request/outcome.js';
import { readEvent, type RecordedEvent, type TransportRun } from '../request/run.js';

export type Evolve = (read: RecordedEvent) => Promise<FinishedEvent>;

/** Gives an event as an earlier run finished it, or else evolves it, unless a file would be lost. */
export type Settle = (listed: ListedEvent, evolve: Evolve) => Promise<FinishedEvent>;

export type Done = Pick<TransportOutcome, 'seconds' | 'events'>;

/** Settles each event of a run. */
export type Work = (run: TransportRun, settle: Settle) => Promise<Done>;

/** A batch that writes no files notes its observables in the workspace, until it is whole. */
export async function inWorkspace(run: TransportRun, work: Work): Promise<Done> {
  const { workspace } = run.request;
  const journal = join(workspace, BATCHES_FOLDER);
  const wasWorkspaceThere = existsSync(workspace);
  const entries = await entriesIn(journal);
  const records: string[] = [];
  const done = await work(run, async (listed, evolve) => {
    const read = await readEvent(run, listed);
    records.push(read.record);
    const known = entries.get(read.record);
    if (known) return known.event;
    const event = await evolve(read);
    await noteEntry(journal, { record: read.record, event }, run.onWarning);
    return event;
  });
  if (done.events.some((event) => 'error' in event)) return done;
  try {
    for (const record of records) await clearEntry(journal, record);
    await rmdir(journal);
    if (!wasWorkspaceThere) await rmdir(workspace);
  } catch {
    // The folders hold other work.
  }
  return done;
}

/** One event, with a file of the user's naming or with none. */
export function byItself(run: TransportRun, work: Work): Promise<Done> {
  const { destination, request } = run;
  return work(run, async (listed, evolve) => {
    const read = await readEvent(run, listed);
    if (!destination) return evolve(read);
    const claim = { overwrite: request.overwrite, request: read.record };
    return withOutputFile(destination.path, claim, async () => {
      const finished = await evolve(read);
      await clearAttempt(destination.folder, destination.fileOf(listed.name));
      return finished;
    });
  });
}
