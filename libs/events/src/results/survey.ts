// What a batch finds in its folder, and whether that may stay beside its own results.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { assertWritable, InputError, isInputError, namesOneOf } from '@ektlab/base';
import { FORMAT_ENDINGS, type ListedEvent } from '@ektlab/formats';
import { hashFile } from '@ektlab/jobs';
import { recordOf } from '@ektlab/workspace';
import type { Attempt, Entry } from '../journal/journal.js';
import type { Destination } from '../request/destination.js';
import { partsOf, readEvent, type TransportRun } from '../request/run.js';

export interface FolderRun extends TransportRun {
  readonly destination: Destination;
}

/** The folder's journal, as earlier commands left it. */
export interface Earlier {
  readonly entries: ReadonlyMap<string, Entry>;
  readonly attempts: ReadonlyMap<string, Attempt>;
}

interface FoundFile {
  readonly file: string;
  readonly event: string;
  /** Its own record, or those that the journal has for it. Several requests may give the same text. */
  readonly records: readonly string[];
  /** Whether ektlab wrote it as that event's result. If not, it only has a name that is needed. */
  readonly isResult: boolean;
}

const CONFLICTS = {
  settings: 'was made with other settings, or by another version of ektlab',
  event: 'is the result of another event of that name',
  foreign: 'exists, and is not a result of this request',
};

/** `unrelated` has this request's settings, and an event that it does not name or cannot read. */
type Standing = 'same' | 'unrelated' | keyof typeof CONFLICTS;

async function originOf(
  path: string,
  { file, event }: Pick<FoundFile, 'file' | 'event'>,
  { entries, attempts }: Earlier,
): Promise<Pick<FoundFile, 'records' | 'isResult'>> {
  if (file.endsWith(FORMAT_ENDINGS.h5)) {
    const own = await recordOf(path);
    return { records: own.request ? [own.request] : [], isResult: own.event === event };
  }
  const hash = await hashFile(path);
  const records: string[] = [];
  for (const [record, entry] of entries)
    if (entry.event.name === event && entry.hash === hash) records.push(record);
  const attempted = attempts.get(file)?.request;
  if (records.length === 0 && attempted) records.push(attempted);
  return { records, isResult: records.length > 0 };
}

async function filesIn(
  { request, destination }: FolderRun,
  earlier: Earlier,
  events: readonly ListedEvent[],
): Promise<FoundFile[]> {
  const isInput = namesOneOf(request.input ?? []);
  const needed = new Set(events.map(({ name }) => destination.fileOf(name)));
  const found: FoundFile[] = [];
  for (const file of readdirSync(destination.folder).sort()) {
    const path = join(destination.folder, file);
    const ending = Object.values(FORMAT_ENDINGS).find((each) => file.endsWith(each));
    if (!ending || isInput(path)) continue;
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    if (!isFile && needed.has(file)) assertWritable(path);
    const names = { file, event: file.slice(0, -ending.length) };
    const origin = isFile ? await originOf(path, names, earlier) : { records: [], isResult: false };
    if (origin.isResult || needed.has(file)) found.push({ ...names, ...origin });
  }
  return found;
}

async function recordsOf(
  run: FolderRun,
  events: readonly ListedEvent[],
): Promise<Map<string, string>> {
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
 * Gives the records of the events that have a file there, and the files that must go.
 */
export async function surveyFolder(
  run: FolderRun,
  earlier: Earlier,
  events: readonly ListedEvent[],
): Promise<{ records: ReadonlyMap<string, string>; displaced: readonly string[] }> {
  const found = await filesIn(run, earlier, events);
  const present = new Set(found.map(({ event }) => event));
  const doubtful = events.filter(({ name }) => present.has(name));
  const records = await recordsOf(run, doubtful);

  function standingOf(file: FoundFile): Standing {
    const wanted = records.get(file.event);
    const isKnown = file.isResult || file.records.length > 0;
    const alike = file.records.map(partsOf).filter(({ settings }) => settings === run.fingerprint);
    if (isKnown && alike.length === 0) return 'settings';
    if (wanted === undefined) return 'unrelated';
    if (!isKnown) return earlier.entries.has(wanted) ? 'same' : 'foreign';
    return alike.some(({ event }) => event === partsOf(wanted).event) ? 'same' : 'event';
  }

  const others = found.flatMap((each) => {
    const standing = standingOf(each);
    return standing === 'same' ? [] : { file: each.file, standing };
  });
  const conflicts = others.flatMap(({ file, standing }) =>
    standing === 'unrelated' ? [] : `${join(run.destination.folder, file)} ${CONFLICTS[standing]}`,
  );
  if (conflicts.length === 0) return { records, displaced: [] };
  if (run.request.overwrite) return { records, displaced: others.map(({ file }) => file) };
  const more = conflicts.length > 1 ? ` (1 of ${conflicts.length} such files)` : '';
  const option = run.request.run === undefined ? '--out' : '--run';
  throw new InputError(
    `${conflicts[0]}${more}. Choose another ${option}, or replace the folder's results with --overwrite.`,
  );
}
