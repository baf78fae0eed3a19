// The part of a batch's journal that tells of the results it has begun and not finished.
import { createHash } from 'node:crypto';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { z } from 'zod';

/** Lies beside the results of a batch. */
export const JOURNAL_FOLDER = '.ektlab-done';

const VERSION = 1;
const ENDING = '.attempt';

const attemptSchema = z.object({
  version: z.literal(VERSION),
  /** The name of the result in its folder. */
  file: z.string(),
  /** What it is being written for, unless the event could not be read. */
  request: z.string().optional(),
  /** Why the event failed. */
  error: z.string().optional(),
});

/** The latest try at one result. It is noted before the file is written, and cleared after. */
export type Attempt = Omit<z.infer<typeof attemptSchema>, 'version'>;

/** A result's own name may be too long to take an ending. */
function pathOf(folder: string, file: string): string {
  const name = createHash('sha256').update(file).digest('hex').slice(0, 16);
  return join(folder, JOURNAL_FOLDER, name + ENDING);
}

export function noteAttempt(folder: string, attempt: Attempt): Promise<void> {
  const text = JSON.stringify({ version: VERSION, ...attempt });
  return writeAtomically(pathOf(folder, attempt.file), text);
}

export function clearAttempt(folder: string, file: string): Promise<void> {
  return rm(pathOf(folder, file), { force: true });
}

/** By the name of the result. */
export async function attemptsIn(folder: string): Promise<Map<string, Attempt>> {
  const journal = join(folder, JOURNAL_FOLDER);
  const attempts = new Map<string, Attempt>();
  for (const name of await readdir(journal).catch(() => [])) {
    if (!name.endsWith(ENDING)) continue;
    try {
      const attempt = attemptSchema.parse(JSON.parse(await readFile(join(journal, name), 'utf8')));
      attempts.set(attempt.file, attempt);
    } catch {
      // It is damaged, or its batch has just cleared it.
    }
  }
  return attempts;
}
