// The results of a batch in a folder of their own, with its journal beside them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ListedEvent } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import { isTaken, withOutputFile } from '@ektlab/workspace';
import { openBatchIndex } from '../journal/batch-index.js';
import {
  attemptsIn,
  clearAttempt,
  entriesIn,
  JOURNAL_FOLDER,
  noteAttempt,
  noteEntry,
} from '../journal/journal.js';
import { readEvent } from '../request/run.js';
import { Aside } from './aside.js';
import type { Results } from './results.js';
import { surveyFolder, type Earlier, type FolderRun } from './survey.js';

/** Notes each failure, so that the dashboard never shows an earlier result in its place. */
function notingFailures(run: FolderRun, { attempts }: Earlier, results: Results): Results {
  const { folder, fileOf } = run.destination;
  async function noteFailure(event: string, thrown: unknown): Promise<never> {
    const file = fileOf(event);
    const error = thrown instanceof Error ? thrown.message : String(thrown);
    // If the disk is at fault, the event's own error says more than this one's would.
    if (!run.signal?.aborted)
      await noteAttempt(folder, { ...attempts.get(file), file, error }).catch(() => {});
    throw thrown;
  }
  return {
    ...results,
    find: (listed) => results.find(listed).catch((error) => noteFailure(listed.name, error)),
    make: (read, evolve) =>
      results.make(read, evolve).catch((error) => noteFailure(read.event.name, error)),
  };
}

export async function inFolder(run: FolderRun, events: readonly ListedEvent[]): Promise<Results> {
  const { folder, fileOf, format } = run.destination;
  const journal = join(folder, JOURNAL_FOLDER);
  const earlier = { entries: await entriesIn(journal), attempts: await attemptsIn(folder) };
  const { records, displaced } = await surveyFolder(run, earlier, events);
  const addToIndex = format === 'h5' ? await openBatchIndex(folder) : undefined;
  const aside = new Aside(folder);
  const waiting = [...displaced];

  /** Waits for the first event that can be read, so that a slip in `--input` moves nothing. */
  function makeRoom(): void {
    for (const file of waiting.splice(0)) aside.take(file);
  }

  async function conclude(file: string): Promise<void> {
    await clearAttempt(folder, file);
    // Without its line in the index, a result is only slower to show.
    await addToIndex?.(file).catch(() => {});
  }

  return notingFailures(run, earlier, {
    async find(listed) {
      const file = fileOf(listed.name);
      const path = join(folder, file);
      const entry = earlier.entries.get(records.get(listed.name) ?? '');
      const isIntact = entry && existsSync(path) && (await hashFile(path)) === entry.hash;
      if (!isIntact) return readEvent(run, listed);
      makeRoom();
      await conclude(file);
      return { known: entry.event };
    },

    async make({ event: { name }, record }, evolve) {
      const file = fileOf(name);
      const path = join(folder, file);
      makeRoom();
      const found = isTaken(path) ? await hashFile(path) : undefined;
      const written = earlier.entries.get(record)?.hash;
      const isOwn = found !== undefined && found === written;
      // An attempt that was killed may have written this file, or the user may have since.
      const isKnown = written !== undefined || earlier.attempts.get(file)?.request === record;
      const kept = found !== undefined && !isOwn && isKnown ? aside.take(file) : undefined;
      if (kept && written)
        run.onWarning?.(`${path} has changed since it was written. It is now ${kept}.`);
      const overwrite = run.request.overwrite || isOwn;
      return withOutputFile(path, { overwrite, request: record }, async () => {
        await noteAttempt(folder, { file, request: record });
        const event = await evolve();
        const hash = await hashFile(path);
        await noteEntry(journal, { record, event, hash }, run.onWarning);
        await conclude(file);
        if (kept ? found === hash : displaced.includes(file)) aside.discard(file);
        return event;
      });
    },

    close() {
      const left = aside.close();
      if (left) run.onNotice?.(`The earlier results that were not replaced are in ${left}.`);
    },
  });
}
