// What SQLite can rely on in a folder.
import { randomUUID } from 'node:crypto';
import { realpathSync, rmSync, statfsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@ektlab/base';
import { connect, isLockFailure } from './driver.js';

/**
 * The file systems that one host has to itself, by the type that Linux's statfs gives. Any other
 * counts as shared: clusters have many kinds, and to take a local disk for one costs only speed.
 */
const LOCAL_ON_LINUX = {
  ext: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  bcachefs: 0xca451a4e,
  jfs: 0x3153464a,
  reiserfs: 0x52654973,
  nilfs: 0x3434,
  fat: 0x4d44,
  exfat: 0x2011bab0,
  ntfs3: 0x7366746e,
  tmpfs: 0x01021994,
  ramfs: 0x858458f6,
  overlay: 0x794c7630,
};

/** Whether other hosts may see this file. They share no memory, which a write-ahead log needs. */
export function isOnSharedDisk(path: string): boolean {
  if (process.env.EKTLAB_SHARED_DISK === '1') return true;
  const folder = dirname(path);
  if (process.platform === 'win32') return realpathSync.native(folder).startsWith('\\\\');
  // Elsewhere the type is a number that the system deals out as it starts, and tells nothing.
  if (process.platform !== 'linux') return true;
  const type = Number(BigInt.asUintN(32, statfsSync(folder, { bigint: true }).type));
  return !Object.values(LOCAL_ON_LINUX).includes(type);
}

/** Locks a new file beside `path`. Nobody else knows of it, so a failure is the disk's. */
export function assertLocksWork(path: string): void {
  const folder = dirname(path);
  const probe = join(folder, `.${randomUUID()}.lock`);
  const database = connect(probe, { timeout: 0 });
  try {
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    if (!isLockFailure(error)) throw error;
    throw new InputError(
      `The disk of ${folder} refuses file locks, without which two runs could damage the store. ` +
        'Give --workspace a folder on another disk, or ask for locks on this one: Lustre needs ' +
        'the mount option "flock", and NFS a running lock service.',
      { cause: error },
    );
  } finally {
    database.close();
    rmSync(probe, { force: true });
  }
}
