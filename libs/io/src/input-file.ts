import { constants } from 'node:buffer';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '@ektlab/base';

/** The longest text that Node holds, which is a few bytes short of 512 MiB. */
const MOST_BYTES = constants.MAX_STRING_LENGTH;
const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** MATLAB puts 512 bytes of its own before the signature. */
const HDF5_STARTS = [0, 512];

/** A file's content. HDF5 is read from disk, so a gzipped one gets a copy that `remove` deletes. */
export type InputFile =
  | { readonly bytes: Buffer; readonly canBeReadAgain: boolean }
  | { readonly hdf5: string; readonly remove: () => void };

function isHdf5(head: Buffer): boolean {
  return HDF5_STARTS.some((at) => head.toString('latin1', at, at + 8) === HDF5_SIGNATURE);
}

export function isHdf5File(path: string): boolean {
  const head = Buffer.alloc(1024);
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.readSync(descriptor, head);
  } finally {
    fs.closeSync(descriptor);
  }
  return isHdf5(head);
}

function tooLarge(path: string): InputError {
  return new InputError(
    `${path} holds more than ${Math.round(MOST_BYTES / 2 ** 20)} MiB. ` +
      'Split it into several files, or give HDF5 that is not gzipped.',
  );
}

function gunzipped(path: string, bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(path);
    throw new InputError(`${path} is gzipped, but cut short or damaged. Copy it again.`, { cause });
  }
}

function contentOf(path: string): InputFile {
  const stats = fs.statSync(path);
  if (stats.isDirectory()) {
    throw new InputError(`${path} is a folder. Give a file in it, as in ${join(path, '*.dat')}.`);
  }
  if (stats.isFile() && isHdf5File(path)) return { hdf5: path, remove: () => {} };
  if (stats.size > MOST_BYTES) throw tooLarge(path);

  const bytes = gunzipped(path, fs.readFileSync(path));
  // A pipe has no size to check beforehand.
  if (bytes.length > MOST_BYTES) throw tooLarge(path);
  if (!isHdf5(bytes)) return { bytes, canBeReadAgain: stats.isFile() };

  const folder = fs.mkdtempSync(join(tmpdir(), 'ektlab-input-'));
  const hdf5 = join(folder, 'unpacked.h5');
  fs.writeFileSync(hdf5, bytes);
  return { hdf5, remove: () => fs.rmSync(folder, { recursive: true, force: true }) };
}

/** Tells HDF5 from other files by the content, gzipped or not. */
export function openInput(path: string): InputFile {
  try {
    return contentOf(path);
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (!syscall) throw cause;
    const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new InputError(`${path} ${problem}. Check the path.`, { cause });
  }
}
