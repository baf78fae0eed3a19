import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { makeFolder } from './make-folder.js';

/** Text, bytes or pieces of either; or a function that writes the file at the path it is given. */
export type FileContents =
  string | Uint8Array | Iterable<string | Uint8Array> | ((partial: string) => void | Promise<void>);

export function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The file that `path` leads to, and a new name beside it. A killed process may leave the latter. */
export function placesOf(path: string): { target: string; partial: string } {
  const target = isFile(path) ? realpathSync(path) : resolve(path);
  return { target, partial: `${target}.${randomUUID()}.partial` };
}

async function fill(partial: string, contents: FileContents, mode?: number): Promise<void> {
  const handle = await open(partial, 'w', mode === undefined ? 0o666 : 0o600);
  try {
    await (typeof contents === 'function' ? contents(partial) : writeFile(handle, contents));
    // Some disks have no permissions to set.
    if (mode !== undefined) await handle.chmod(mode).catch(() => undefined);
    // Without the flush, a power cut could leave the name alone.
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Writes a file whole or not at all, and makes its folder. The fault is the error's `cause`. */
export async function writeAtomically(path: string, contents: FileContents): Promise<void> {
  const { target, partial } = placesOf(path);
  try {
    makeFolder(dirname(target));
    await fill(partial, contents, statSync(target, { throwIfNoEntry: false })?.mode);
    await rename(partial, target);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => undefined);
    const reason = cause instanceof Error ? cause.message.replace(/, \w+ '.*/, '') : cause;
    throw new Error(
      `${path} could not be written (${reason}). ` +
        'Check that its disk has space and that its folder is writable.',
      { cause },
    );
  }
}
