import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError } from '@ektlab/base';
import { decodeText, readHead, startsAsHdf5 } from '@ektlab/io';

/** Just under the longest text that Node holds. KoMPoST's result on 512 × 512 takes a tenth. */
const MOST_BYTES = 500 * 2 ** 20;

const IPGT_SIGNATURE = 'IPGTMU';

/** A file's content. HDF5 is read from disk, so a gzipped one gets a copy that `remove` deletes. */
export type Unpacked =
  | { readonly text: string; readonly canBeReadAgain: boolean }
  | { readonly ipgt: Buffer; readonly canBeReadAgain: boolean }
  | { readonly hdf5: string; readonly remove: () => void };

function tooLarge(path: string): InputError {
  return new InputError(
    `${path} holds more than ${MOST_BYTES / 2 ** 20} MiB, the limit for text, .ipgt and gzip. ` +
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

function temporaryCopy(bytes: Buffer): Unpacked {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-event-'));
  const hdf5 = join(folder, 'unpacked.h5');
  writeFileSync(hdf5, bytes);
  return { hdf5, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

function contentOf(path: string): Unpacked {
  const stats = statSync(path);
  if (stats.isDirectory()) {
    throw new InputError(`${path} is a folder. Give its files, as in ${join(path, '*.dat')}.`);
  }
  if (stats.isFile() && startsAsHdf5(readHead(path))) return { hdf5: path, remove: () => {} };
  if (stats.size > MOST_BYTES) throw tooLarge(path);

  const bytes = gunzipped(path, readFileSync(path));
  if (startsAsHdf5(bytes)) return temporaryCopy(bytes);
  const canBeReadAgain = stats.isFile();
  if (bytes.toString('latin1', 0, IPGT_SIGNATURE.length) === IPGT_SIGNATURE) {
    return { ipgt: bytes, canBeReadAgain };
  }
  const text = decodeText(bytes, path);
  if (text.includes('\0')) {
    throw new InputError(
      `${path} is not text, HDF5 or .ipgt. If it is an archive, unpack it first.`,
    );
  }
  return { text, canBeReadAgain };
}

/** Tells text, HDF5 and IP-Glasma's binary tensor apart by the content, gzipped or not. */
export function unpack(path: string): Unpacked {
  try {
    return contentOf(path);
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (!syscall) throw cause;
    const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new InputError(`${path} ${problem}. Check the path.`, { cause });
  }
}
