// What a batch finds in its folder, and whether that may stay beside its own results.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { assertWritable, InputError, isInputError, namesOneOf } from '@ektlab/base';
import { FORMAT_ENDINGS } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import { recordOf } from '@ektlab/workspace';
import {
  attemptsIn,
  entriesIn,
  JOURNAL_FOLDER,
  type Attempt,
  type Entry,
} from '../journal/journal.js';
import type { Destination } from '../request/destination.js';
import { partsOf, readEvent, type TransportRun } from '../request/run.js';

export interface FolderRun extends TransportRun {
  readonly destination: Destination;
}

/** The folder's journal, as earlier commands left it. */
interface Earlier {
  readonly entries: ReadonlyMap<string, Entry>;
  readonly attempts: ReadonlyMap<string, Attempt>;
}

interface Survey extends Earlier {
  /** By name, those of the events that have a file there. */
  readonly records: ReadonlyMap<string, string>;
  /** The files that must go. */
  readonly displaced: readonly string[];
}

/** A result, or another file with a name that is needed. */
interface FoundFile {
  readonly file: string;
  readonly event: string;
  /** Its own record, or those that the journal has for it. Several requests may give the same text. */
  readonly madeBy: readonly string[];
  /** Whether ektlab wrote it as that event's result. */
  readonly isResult: boolean;
}

async function filesIn(run: FolderRun, { entries, attempts }: Earlier): Promise<FoundFile[]> {
  const { folder, fileOf } = run.destination;

  async function examine(file: string, event: string): Promise<FoundFile> {
    if (file.endsWith(FORMAT_ENDINGS.h5)) {
      const { request, event: own } = await recordOf(join(folder, file));
      return { file, event, madeBy: request ? [request] : [], isResult: own === event };
    }
    const hash = await hashFile(join(folder, file));
    const madeBy: string[] = [];
    for (const [record, entry] of entries)
      if (entry.event.name === event && entry.hash === hash) madeBy.push(record);
    const attempted = attempts.get(file)?.request;
    if (madeBy.length === 0 && attempted) madeBy.push(attempted);
    return { file, event, madeBy, isResult: madeBy.length > 0 };
  }

  const isInput = namesOneOf(run.request.input ?? []);
  const needed = new Set(run.events.map(({ name }) => fileOf(name)));
  const found: FoundFile[] = [];
  for (const file of readdirSync(folder).sort()) {
    const path = join(folder, file);
    const ending = Object.values(FORMAT_ENDINGS).find((each) => file.endsWith(each));
    if (!ending || isInput(path)) continue;
    const event = file.slice(0, -ending.length);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    if (!isFile && needed.has(file)) assertWritable(path);
    found.push(isFile ? await examine(file, event) : { file, event, madeBy: [], isResult: false });
  }
  return found.filter(({ file, isResult }) => isResult || needed.has(file));
}

async function recordsOf(run: FolderRun, found: FoundFile[]): Promise<Map<string, string>> {
  const present = new Set(found.map(({ event }) => event));
  const events = run.events.filter(({ name }) => present.has(name));
  if (events.length > 1) run.onNotice?.(`Comparing ${events.length} events with their files.`);
  const records = new Map<string, string>();
  for (const listed of events) {
    run.signal?.throwIfAborted();
    try {
      records.set(listed.name, (await readEvent(run, listed)).record);
    } catch (error) {
      // The event fails at its turn, and writes nothing.
      if (!isInputError(error)) throw error;
    }
  }
  return records;
}

/**
 * A folder holds the results of one set of settings, and one event under each name. A request that
 * keeps to that adds to it. Any other is refused or, with `overwrite`, displaces all but its own.
 */
export async function surveyFolder(run: FolderRun): Promise<Survey> {
  const { folder } = run.destination;
  const entries = await entriesIn(join(folder, JOURNAL_FOLDER));
  const earlier = { entries, attempts: await attemptsIn(folder) };
  const found = await filesIn(run, earlier);
  const records = await recordsOf(run, found);

  function conflictOf({ event, madeBy, isResult }: FoundFile): string | undefined {
    const wanted = records.get(event);
    const isKnown = isResult || madeBy.length > 0;
    const alike = madeBy.map(partsOf).filter(({ settings }) => settings === run.fingerprint);
    if (isKnown && alike.length === 0)
      return 'was made with other settings, or by another version of ektlab';
    if (wanted === undefined) return undefined;
    if (!isKnown)
      return entries.has(wanted) ? undefined : 'exists, and is not a result of this request';
    const isSame = alike.some(({ event }) => event === partsOf(wanted).event);
    return isSame ? undefined : 'is the result of another event of that name';
  }

  const conflicts = found.filter(conflictOf);
  if (conflicts.length === 0) return { ...earlier, records, displaced: [] };
  if (run.request.overwrite) {
    const others = found.filter((each) => conflictOf(each) || !records.has(each.event));
    return { ...earlier, records, displaced: others.map(({ file }) => file) };
  }
  const [first] = conflicts;
  const more = conflicts.length > 1 ? ` (1 of ${conflicts.length} such files)` : '';
  const option = run.request.run === undefined ? '--out' : '--run';
  throw new InputError(
    `${join(folder, first.file)} ${conflictOf(first)}${more}. Choose another ${option}, or replace the folder's results with --overwrite.`,
  );
}
