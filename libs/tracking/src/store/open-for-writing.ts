import { existsSync } from 'node:fs';
import { assertLocksWork, isOnSharedDisk } from './disk.js';
import { connect, type Database } from './driver.js';
import { openForReading } from './open-for-reading.js';
import { formatVersion, migrate } from './schema.js';

const ROLLBACK_JOURNAL = ['journal_mode = DELETE', 'locking_mode = NORMAL', 'synchronous = FULL'];
const WRITE_AHEAD_LOG = ['journal_mode = WAL', 'synchronous = NORMAL'];

export function openForWriting(path: string): Database {
  assertLocksWork(path);
  // A writable connection may checkpoint on closing, so a newer store is refused before one opens.
  if (existsSync(`${path}-wal`)) openForReading(path).close();
  const [database, isShared] = [connect(path, { timeout: 60_000 }), isOnSharedDisk(path)];
  // A store in WAL mode must be opened in that mode to leave it. Held exclusively, it shares no memory.
  if (isShared) database.pragma('locking_mode = EXCLUSIVE');
  formatVersion(database, path);
  for (const setting of isShared ? ROLLBACK_JOURNAL : WRITE_AHEAD_LOG) database.pragma(setting);
  return migrate(database, path);
}
