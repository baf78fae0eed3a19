import type Sqlite from 'better-sqlite3';
import { findDriver, INSTALLER } from '../../sqlite/load.js';

export type Database = Sqlite.Database;

let loaded: typeof Sqlite | undefined;

function loadDriver(): typeof Sqlite {
  const { Driver, failures } = findDriver();
  if (Driver) return Driver;
  const isForOtherNode = failures.some(({ message }) => message.includes('NODE_MODULE_VERSION'));
  const state = isForOtherNode ? 'was built for another Node than' : 'is not installed for Node';
  throw new Error(`SQLite ${state} ${process.version}. To install it, run: node "${INSTALLER}"`, {
    cause: failures,
  });
}

export function hasDriver(): boolean {
  return (loaded ??= findDriver().Driver) !== undefined;
}

/** Loads the native module on first use, so that commands without a store start quickly. */
export function connect(source: string | Buffer, options?: Sqlite.Options): Database {
  loaded ??= loadDriver();
  return new loaded(source, options);
}

export function sqliteCode(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return code.startsWith('SQLITE_') ? code : '';
}

/** SQLite reports a refusal of all locks (ENOLCK) as "busy", like a lock that another holds. */
export function isLockFailure(error: unknown): boolean {
  return /^SQLITE_(BUSY|PERM|IOERR_(RD|UN|CHECKRESERVED)?LOCK)/.test(sqliteCode(error));
}

function remedyFor(error: unknown): string {
  if (/CORRUPT|NOTADB/.test(sqliteCode(error))) {
    return 'Restore it from a copy, or use another workspace.';
  }
  const check = isLockFailure(error)
    ? 'no other program holds it open, and that its disk grants file locks'
    : 'its disk has space and is writable';
  return `Check that ${check}, then run the same command again.`;
}

/** SQLite's messages name neither the file nor a remedy. */
export function namingFile<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!sqliteCode(error) || !(error instanceof Error)) throw error;
    const remedy = remedyFor(error);
    throw new Error(`Cannot use the store ${path}: ${error.message}. ${remedy}`, { cause: error });
  }
}
