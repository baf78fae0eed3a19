import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isOnSharedDisk } from './disk.js';
import { connect, isLockFailure, sqliteCode, type Database } from './driver.js';
import { formatVersion, migrate, MIGRATIONS } from './schema.js';

/** The endings of a store's files: itself, its write-ahead log and its rollback journal. */
const PARTS = ['', '-wal', '-journal'];
/** Bytes 18 and 19 of SQLite's header are 1 for a rollback journal, and 2 for a write-ahead log. */
const MODE_AT = 18;
const ROLLBACK = 1;

/** Changes whenever a connection from `openForReading` would no longer see the store as it is. */
export function readingStamp(path: string): string {
  const [file, log, journal] = PARTS.map((end) =>
    fs.statSync(path + end, { throwIfNoEntry: false }),
  );
  const copiedLog = log && isOnSharedDisk(path) ? log.mtimeMs : undefined;
  return [file?.ino, file?.mtimeMs, file?.size, log?.ino, copiedLog, journal?.ino].join();
}

/** A copy in memory cannot have a write-ahead log. */
function inMemory(bytes: Buffer, path: string): Database {
  const source = bytes.length > 20 ? bytes.fill(ROLLBACK, MODE_AT, MODE_AT + 2) : ':memory:';
  return migrate(connect(source), path);
}

/** The header is read only while there is no log: closing a file drops the process's locks on it. */
function hasRollbackJournal(path: string): boolean {
  const file = fs.openSync(path, 'r');
  try {
    const mode = Buffer.alloc(1);
    fs.readSync(file, mode, 0, 1, MODE_AT);
    return mode[0] === ROLLBACK;
  } finally {
    fs.closeSync(file);
  }
}

/** The store as its next writer will find it. SQLite replays the log or the journal on a copy. */
function recoveredBytes(path: string): Buffer {
  if (PARTS.slice(1).every((end) => !fs.existsSync(path + end))) return fs.readFileSync(path);
  const folder = fs.mkdtempSync(join(tmpdir(), 'ektlab-store-'));
  const copy = join(folder, 'copy');
  try {
    for (const end of PARTS.filter((end) => fs.existsSync(path + end))) {
      fs.writeFileSync(copy + end, fs.readFileSync(path + end));
    }
    const database = connect(copy);
    try {
      database.pragma('schema_version');
    } finally {
      database.close();
    }
    return fs.readFileSync(copy);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Takes no lock, and starts again if a writer came between. */
function openCopy(path: string): Database {
  const stamp = readingStamp(path);
  try {
    const bytes = recoveredBytes(path);
    if (stamp === readingStamp(path)) return inMemory(bytes, path);
  } catch (error) {
    if (stamp === readingStamp(path)) throw error;
  }
  return openForReading(path);
}

function openInPlace(path: string): Database {
  const database = connect(path, { readonly: true, fileMustExist: true });
  try {
    if (formatVersion(database, path) === MIGRATIONS.length) return database;
    const bytes = database.serialize();
    database.close();
    return inMemory(bytes, path);
  } catch (error) {
    database.close();
    // The disk has no locks, or a writer died in a transaction that a reader cannot roll back.
    if (isLockFailure(error) || sqliteCode(error) === 'SQLITE_READONLY_ROLLBACK') {
      return openCopy(path);
    }
    throw error;
  }
}

/**
 * Opening a WAL database, even read-only, creates two files beside it, and is not safe on a shared
 * disk. So unless it has a writer on this host, it is read from a copy in memory, which also serves
 * read-only archives and older formats.
 */
export function openForReading(path: string): Database {
  if (!fs.existsSync(path)) return inMemory(Buffer.alloc(0), path);
  const isInPlace = fs.existsSync(`${path}-wal`) ? !isOnSharedDisk(path) : hasRollbackJournal(path);
  return isInPlace ? openInPlace(path) : openCopy(path);
}
