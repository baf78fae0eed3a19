// The results of a batch in a folder of their own, with its journal beside them.
import { existsSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hashFile } from '@ektlab/jobs';
import { isTaken, withOutputFile } from '@ektlab/workspace';
import { openBatchIndex } from '../journal/batch-index.js';
import { clearAttempt, JOURNAL_FOLDER, noteAttempt, noteEntry } from '../journal/journal.js';
import type { FinishedEvent } from '../request/outcome.js';
import { readEvent, type RecordedEvent } from '../request/run.js';
import type { Done, Evolve, Work } from './results.js';
import { surveyFolder, type FolderRun } from './survey.js';

/** For the command that holds the folder's lock. */
export async function inFolder(run: FolderRun, work: Work): Promise<Done> {
  const { folder, fileOf, format } = run.destination;
  const { entries, attempts, records, displaced } = await surveyFolder(run);
  const addToIndex = format === 'h5' ? await openBatchIndex(folder) : undefined;
  const waiting = [...displaced];
  /** A hidden folder for the files that had to give way. It is made for the first. */
  let aside = '';

  function moveAside(file: string): string {
    aside ||= mkdtempSync(join(folder, '.ektlab-earlier-'));
    renameSync(join(folder, file), join(aside, file));
    return join(aside, file);
  }

  /** Waits for the first event that can be read, so that a slip in `--input` moves nothing. */
  function makeRoom(): void {
    waiting.splice(0).forEach(moveAside);
  }

  async function conclude(file: string): Promise<void> {
    await clearAttempt(folder, file);
    // Without its line in the index, a result is only slower to show.
    await addToIndex?.(file).catch(() => {});
  }

  async function reuse(name: string): Promise<FinishedEvent | undefined> {
    const path = join(folder, fileOf(name));
    const entry = entries.get(records.get(name) ?? '');
    if (!entry || !existsSync(path) || (await hashFile(path)) !== entry.hash) return undefined;
    makeRoom();
    await conclude(fileOf(name));
    return entry.event;
  }

  async function make(read: RecordedEvent, evolve: Evolve): Promise<FinishedEvent> {
    const { record } = read;
    const file = fileOf(read.event.name);
    const path = join(folder, file);
    makeRoom();
    const found = isTaken(path) ? await hashFile(path) : undefined;
    const written = entries.get(record)?.hash;
    const isOwn = found !== undefined && found === written;
    // An attempt that was killed may have written this file, or the user may have since.
    const isKnown = written !== undefined || attempts.get(file)?.request === record;
    const kept = found !== undefined && !isOwn && isKnown ? moveAside(file) : undefined;
    if (kept && written)
      run.onWarning?.(`${path} has changed since it was written. It is now ${kept}.`);
    const overwrite = run.request.overwrite || isOwn;
    return withOutputFile(path, { overwrite, request: record }, async () => {
      await noteAttempt(folder, { file, request: record });
      const event = await evolve(read);
      const hash = await hashFile(path);
      await noteEntry(join(folder, JOURNAL_FOLDER), { record, event, hash }, run.onWarning);
      await conclude(file);
      if (kept ? found === hash : displaced.includes(file)) rmSync(join(aside, file));
      return event;
    });
  }

  return work(run, async (listed, evolve) => {
    // An event that runs alone is never reused, and leaves no note if it cannot be read.
    const read = run.isAlone ? await readEvent(run, listed) : undefined;
    try {
      if (read) return await make(read, evolve);
      return (await reuse(listed.name)) ?? (await make(await readEvent(run, listed), evolve));
    } catch (thrown) {
      // With this note, the dashboard never shows an earlier result in the event's place.
      const file = fileOf(listed.name);
      const error = thrown instanceof Error ? thrown.message : String(thrown);
      // If the disk is at fault, the event's own error says more than this one's would.
      if (!run.signal?.aborted)
        await noteAttempt(folder, { ...attempts.get(file), file, error }).catch(() => {});
      throw thrown;
    }
  }).finally(() => {
    if (!aside) return;
    if (readdirSync(aside).length === 0) rmdirSync(aside);
    else run.onNotice?.(`The earlier results that were not replaced are in ${aside}.`);
  });
}
