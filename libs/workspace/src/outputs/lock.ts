import { rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, isInputError } from '@ektlab/base';
import { hasSqlite, tryLock, type Lock } from '@ektlab/tracking';

/** How the file of a lock ends. One that a killed command left behind blocks nothing. */
export const LOCK_ENDING = '.ektlab-lock';

function inodeOf(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** Whether the file is new. One that is there is not opened: closing it would free our own lock. */
function create(path: string, output: string): boolean {
  try {
    writeFileSync(path, '', { flag: 'wx' });
    return true;
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'EEXIST') return false;
    throw new InputError(`${output} cannot be written (${code}). Choose another place.`, { cause });
  }
}

/** Where the system's locks cannot be had, the file itself has to be one. */
function byExistence(path: string, output: string, isNew: boolean, why: string): Lock {
  if (isNew) return { release: () => undefined };
  throw new InputError(
    `Another command may be writing ${output}, ${why}. If none is, delete ${path}.`,
  );
}

function take(path: string, output: string): Lock | undefined {
  const isNew = create(path, output);
  // The Python package cannot compile SQLite, and its binaries do not load on every system.
  if (!hasSqlite()) return byExistence(path, output, isNew, 'and without SQLite that is not known');
  const inode = inodeOf(path);
  try {
    const lock = tryLock(path);
    // A holder removes the file as it leaves, and a lock on that file would keep nobody out.
    if (inodeOf(path) === inode) return lock;
    lock?.release();
    return undefined;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return byExistence(path, output, isNew, 'on a disk that refuses file locks');
  }
}

async function holding<T>(path: string, output: string, work: () => Promise<T>): Promise<T> {
  const lock = take(path, output);
  if (!lock) {
    throw new InputError(
      `Another command is writing ${output}. Wait for it or stop it, or write somewhere else.`,
    );
  }
  try {
    return await work();
  } finally {
    rmSync(path, { force: true });
    lock.release();
  }
}

/** Does `work` as the only command that writes this file, whose folder must exist. */
export function withFileLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  return holding(join(dirname(path), `.${basename(path)}${LOCK_ENDING}`), path, work);
}

/** Does `work` as the only command that fills this folder, which must exist. */
export function withFolderLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  return holding(join(folder, LOCK_ENDING), folder, work);
}
