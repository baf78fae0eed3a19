// What a batch has begun and finished, in a small file for each event.
import { createHash } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { z } from 'zod';
import type { FinishedEvent } from '../request/outcome.js';

/** The journal of a batch that writes files lies beside them. */
export const JOURNAL_FOLDER = '.ektlab-done';

const VERSION = 1;
const ENTRY = '.json';
const ATTEMPT = '.attempt';
const TABLE = '.table';

const entrySchema = z.object({
  version: z.literal(VERSION),
  event: z.custom<FinishedEvent>((event) => Object(event).name),
  /** Of the file that was written. */
  hash: z.string().optional(),
});

const attemptSchema = z.object({
  version: z.literal(VERSION),
  /** The name of the result in its folder. */
  file: z.string(),
  /** The record that it is being written for, unless the event could not be read. */
  request: z.string().optional(),
  /** Why the event failed. */
  error: z.string().optional(),
});

const tableSchema = z.object({ version: z.literal(VERSION), hash: z.string() });

/** An event that was finished. Its note is named by its record. */
export type Entry = Omit<z.infer<typeof entrySchema>, 'version'>;

/** The latest try at one result. It is noted before the file is written, and cleared after. */
export type Attempt = Omit<z.infer<typeof attemptSchema>, 'version'>;

/** By name, without the ending. */
async function readNotes<Note>(
  journal: string,
  ending: string,
  schema: z.ZodType<Note>,
): Promise<Map<string, Note>> {
  const notes = new Map<string, Note>();
  for (const file of await readdir(journal).catch(() => [])) {
    if (!file.endsWith(ending)) continue;
    try {
      const note = schema.parse(JSON.parse(await readFile(join(journal, file), 'utf8')));
      notes.set(file.slice(0, -ending.length), note);
    } catch {
      // It is damaged, or its batch has just cleared it. Either way, the event can be run again.
    }
  }
  return notes;
}

function writeNote(path: string, note: Entry | Attempt | { hash: string }): Promise<void> {
  return writeAtomically(path, JSON.stringify({ version: VERSION, ...note }));
}

/** By record. */
export function entriesIn(journal: string): Promise<Map<string, Entry>> {
  return readNotes(journal, ENTRY, entrySchema);
}

/** An event is not lost to a journal that cannot be written. */
export function noteEntry(
  journal: string,
  { record, ...entry }: Entry & { readonly record: string },
  onWarning?: (message: string) => void,
): Promise<void> {
  return writeNote(join(journal, record + ENTRY), entry).catch(({ message }: Error) =>
    onWarning?.(`${entry.event.name} cannot be resumed: ${message}`),
  );
}

export function clearEntry(journal: string, record: string): Promise<void> {
  return rm(join(journal, record + ENTRY), { force: true });
}

/** The hash of the table that the batch with this record last wrote. */
export async function tableIn(journal: string, record: string): Promise<string | undefined> {
  return (await readNotes(journal, TABLE, tableSchema)).get(record)?.hash;
}

/** Without its note, a table is only replaced with --overwrite. */
export function noteTable(journal: string, record: string, hash: string): Promise<void> {
  return writeNote(join(journal, record + TABLE), { hash }).catch(() => {});
}

/** Says whether there was such a note. */
export function clearTable(journal: string, record: string): Promise<boolean> {
  return rm(join(journal, record + TABLE)).then(
    () => true,
    () => false,
  );
}

/** A result's own name may be too long to take an ending. */
function attemptPath(folder: string, file: string): string {
  const name = createHash('sha256').update(file).digest('hex').slice(0, 16);
  return join(folder, JOURNAL_FOLDER, name + ATTEMPT);
}

/** The attempts at the results in a folder, by the name of the result. */
export async function attemptsIn(folder: string): Promise<Map<string, Attempt>> {
  const notes = await readNotes(join(folder, JOURNAL_FOLDER), ATTEMPT, attemptSchema);
  return new Map([...notes.values()].map((attempt) => [attempt.file, attempt]));
}

export function noteAttempt(folder: string, attempt: Attempt): Promise<void> {
  return writeNote(attemptPath(folder, attempt.file), attempt);
}

export function clearAttempt(folder: string, file: string): Promise<void> {
  return rm(attemptPath(folder, file), { force: true });
}
