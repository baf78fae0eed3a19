import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdtemp, open, readdir, rename, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { makeFolder } from '@ektlab/base';
import type { JobFiles } from './executor.js';

/** Hashes by file name. */
export type Hashes = Record<string, string>;

/** Followed by the owner's process id, which on a shared disk means something only on its host. */
const STAGING = `.ektlab-partial-${hostname()}-`;
const swept = new Set<string>();

/** The SHA-256 of a file, in hexadecimal. */
export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** The path of `name` in `folder`, which it may not leave. */
export function pathInside(folder: string, name: string): string {
  const path = resolve(folder, name);
  if (path.startsWith(resolve(folder) + sep)) return path;
  throw new Error(`The file name "${name}" leads out of the job's output folder.`);
}

export function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 });
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes what processes that were killed left half done. */
async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const owner = name.startsWith(STAGING) && /^(\d+)-\w+$/.exec(name.slice(STAGING.length));
    // Another user's leftovers are not ours to remove, and no reason to fail.
    if (owner && !isAlive(Number(owner[1]))) await removeFolder(join(folder, name)).catch(() => {});
  }
}

/** A folder for unfinished files. It lies inside `folder`, since a rename is atomic on one disk. */
export async function createStaging(folder: string): Promise<string> {
  makeFolder(folder);
  if (!swept.has(folder)) {
    swept.add(folder);
    await sweep(folder);
  }
  return mkdtemp(resolve(folder, `${STAGING}${process.pid}-`));
}

/** Moves finished files from `staging` into `folder`. */
export async function publish(staging: string, hashes: Hashes, folder: string): Promise<JobFiles> {
  const files: JobFiles = {};
  for (const [name, hash] of Object.entries(hashes)) {
    const [source, path] = [pathInside(staging, name), pathInside(folder, name)];
    // Without the flush, a power cut could leave the name alone.
    const handle = await open(source, 'r+');
    await handle.sync().finally(() => handle.close());
    makeFolder(dirname(path));
    await rename(source, path);
    files[name] = { path, hash };
  }
  return files;
}
