import { assertLocksWork } from './disk.js';
import { connect, isLockFailure, namingFile, sqliteCode } from './driver.js';

export interface Lock {
  release(): void;
}

/**
 * Takes an exclusive lock on a file, or returns undefined if another holds it. It is SQLite's lock,
 * which the operating system frees when its holder dies, so that none is ever stale.
 */
export function tryLock(path: string): Lock | undefined {
  return namingFile(path, () => {
    const database = connect(path, { timeout: 200 });
    try {
      database.pragma('journal_mode = MEMORY');
      database.exec('BEGIN EXCLUSIVE');
      return { release: () => void database.close() };
    } catch (error) {
      database.close();
      if (isLockFailure(error)) assertLocksWork(path);
      if (sqliteCode(error) === 'SQLITE_BUSY') return undefined;
      throw error;
    }
  });
}

/** Whether the lock is held. It only reads, so it suits a folder that may not be written to. */
export function isLocked(path: string): boolean {
  return namingFile(path, () => {
    const database = connect(path, { readonly: true, timeout: 0 });
    try {
      database.pragma('schema_version');
      return false;
    } catch (error) {
      if (sqliteCode(error) === 'SQLITE_BUSY') return true;
      throw error;
    } finally {
      database.close();
    }
  });
}
