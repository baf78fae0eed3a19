// A copy of each result's summary in its batch's journal, since opening thousands of HDF5 files takes
// many seconds. A line counts only while its file is as it was, and the last line for a file wins.
import type { Stats } from 'node:fs';
import { appendFile, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { readEventOutline, type EventSummary } from '@ektlab/formats';
import { JOURNAL_FOLDER } from './journal.js';

const VERSION = 1;
const INDEX_FILE = 'summaries.jsonl';

/** Tells one state of a file from the next. */
export interface Stamp {
  readonly size: number;
  readonly modifiedAt: number;
}

interface IndexedResult extends Stamp {
  readonly summary: EventSummary;
}

export function stampOf({ size, mtimeMs }: Stats): Stamp {
  return { size, modifiedAt: mtimeMs };
}

export function isSameStamp(a: Stamp | undefined, b: Stamp): boolean {
  return a?.size === b.size && a.modifiedAt === b.modifiedAt;
}

/** By the name of the result. */
export async function readBatchIndex(folder: string): Promise<Map<string, IndexedResult>> {
  const text = await readFile(join(folder, JOURNAL_FOLDER, INDEX_FILE), 'utf8').catch(() => '');
  const results = new Map<string, IndexedResult>();
  for (const line of text.split('\n').filter(Boolean)) {
    try {
      const { version, file, ...result } = JSON.parse(line);
      if (version === VERSION && result.summary.times.length) results.set(file, result);
    } catch {
      // A kill cut the line short. The result itself has all that it held.
    }
  }
  return results;
}

/** Gives the function that adds a result to the index, for the command that holds the folder's lock. */
export async function openBatchIndex(folder: string): Promise<(file: string) => Promise<void>> {
  const indexed = await readBatchIndex(folder);
  return async (file) => {
    const stamp = stampOf(await stat(join(folder, file)));
    if (isSameStamp(indexed.get(file), stamp)) return;
    const summary = await readEventOutline(join(folder, file));
    const line = JSON.stringify({ version: VERSION, file, ...stamp, summary });
    // It starts with the line end, so that a line which was cut short spoils no other.
    await appendFile(join(folder, JOURNAL_FOLDER, INDEX_FILE), `\n${line}`);
  };
}
