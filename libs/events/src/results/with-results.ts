import { existsSync } from 'node:fs';
import { rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { ListedEvent } from '@ektlab/formats';
import { BATCHES_FOLDER, withFolderLock, withOutputFile } from '@ektlab/workspace';
import { clearAttempt, clearEntry, entriesIn, noteEntry } from '../journal/journal.js';
import type { TransportOutcome } from '../request/outcome.js';
import { readEvent, type TransportRun } from '../request/run.js';
import { inFolder } from './folder.js';
import type { Results } from './results.js';

/** A batch that writes no files notes its observables in the workspace, until it is whole. */
async function inWorkspace(run: TransportRun): Promise<Results> {
  const { workspace } = run.request;
  const journal = join(workspace, BATCHES_FOLDER);
  const wasWorkspaceThere = existsSync(workspace);
  const entries = await entriesIn(journal);
  const records: string[] = [];
  return {
    async find(listed) {
      const read = await readEvent(run, listed);
      records.push(read.record);
      const known = entries.get(read.record)?.event;
      return known ? { known } : read;
    },
    async make({ record }, evolve) {
      const event = await evolve();
      await noteEntry(journal, { record, event }, run.onWarning);
      return event;
    },
    async close(isWhole) {
      if (!isWhole) return;
      try {
        for (const record of records) await clearEntry(journal, record);
        await rmdir(journal);
        if (!wasWorkspaceThere) await rmdir(workspace);
      } catch {
        // The folders hold other work.
      }
    },
  };
}

/** One event, with a file of the user's naming or with none. */
function alone(run: TransportRun): Results {
  const { destination, request } = run;
  return {
    find: (listed) => readEvent(run, listed),
    make({ event, record }, evolve) {
      if (!destination) return evolve();
      const claim = { overwrite: request.overwrite, request: record };
      return withOutputFile(destination.path, claim, async () => {
        const finished = await evolve();
        await clearAttempt(destination.folder, destination.fileOf(event.name));
        return finished;
      });
    },
  };
}

/** Does `work` with the place for the results, which no other command writes to meanwhile. */
export async function withResults<Work extends Pick<TransportOutcome, 'events'>>(
  run: TransportRun,
  events: readonly ListedEvent[],
  work: (results: Results) => Promise<Work>,
): Promise<Work> {
  async function workWith(results: Results): Promise<Work> {
    let done: Work | undefined;
    try {
      return (done = await work(results));
    } finally {
      await results.close?.(done?.events.every((event) => !('error' in event)) ?? false);
    }
  }
  const { destination } = run;
  if (!destination?.isFolder)
    return workWith(events.length > 1 ? await inWorkspace(run) : alone(run));
  return withFolderLock(destination.folder, async () =>
    workWith(await inFolder({ ...run, destination }, events)),
  );
}
