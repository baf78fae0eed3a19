import { writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { makeFolder } from './make-folder.js';

/** Text, bytes or pieces of either; or a function that writes the file at the path it is given. */
export type FileContents =
  string | Uint8Array | Iterable<string | Uint8Array> | ((partial: string) => void | Promise<void>);

// Node ignores this signal, so that a write past `ulimit -f` fails with a cause. With no other
// listener, write-file-atomic would end the process on it.
process.on('SIGXFSZ', () => undefined);

/** Writes a file whole or not at all, and makes its folder. The fault is the error's `cause`. */
export async function writeAtomically(path: string, contents: FileContents): Promise<void> {
  try {
    makeFolder(dirname(resolve(path)));
    // The library makes one write call, and would keep the part that fits on a nearly full disk.
    await writeFileAtomic(resolve(path), '', {
      tmpfileCreated: typeof contents === 'function' ? contents : (at) => writeFile(at, contents),
    });
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.replace(/, \w+ '.*/, '') : cause;
    throw new Error(
      `${path} could not be written (${reason}). ` +
        'Check that its disk has space and that its folder is writable.',
      { cause },
    );
  }
}
