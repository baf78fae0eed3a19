import { constants } from 'node:buffer';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@ektlab/base';

/** The longest text that Node holds, which is a few bytes short of 512 MiB. */
const MOST_BYTES = constants.MAX_STRING_LENGTH;
const BLOCK_BYTES = 2 ** 18;
const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** MATLAB puts 512 bytes of its own before the signature. */
const HDF5_STARTS = [0, 512];

type Blocks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** The bytes of a file that is not HDF5, unpacked if it is gzipped. */
export interface InputBytes {
  readonly path: string;
  /** The first 256 KiB or more, or all there is. */
  readonly head: Buffer;
  /** A pipe cannot, so its bytes are kept here. */
  readonly canBeOpenedAgain: boolean;
  /** All of them, however many, a block at a time. */
  blocks(onProgress?: (fraction: number) => void): Blocks;
  /** All of them at once, if they are at most 512 MiB. */
  whole(): Promise<Buffer>;
}

/** A file's content. HDF5 is read from disk, so a gzipped one gets a copy that `remove` deletes. */
type InputFile = InputBytes | { readonly hdf5: string; readonly remove: () => void };

function isHdf5(head: Buffer): boolean {
  return HDF5_STARTS.some((at) => head.toString('latin1', at, at + 8) === HDF5_SIGNATURE);
}

function startOf(path: string): Buffer {
  const start = Buffer.alloc(1024);
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.readSync(descriptor, start);
  } finally {
    fs.closeSync(descriptor);
  }
  return start;
}

export function isHdf5File(path: string): boolean {
  return isHdf5(startOf(path));
}

function tooLarge(path: string): InputError {
  return new InputError(
    `${path} holds more than ${Math.round(MOST_BYTES / 2 ** 20)} MiB. ` +
      'Split it into several files, or give HDF5 that is not gzipped.',
  );
}

export function explained(path: string, cause: unknown): unknown {
  const { code, syscall } = cause as NodeJS.ErrnoException;
  if (String(code).startsWith('Z_')) {
    return new InputError(`${path} is gzipped, but cut short or damaged. Copy it again.`, {
      cause,
    });
  }
  if (!syscall) return cause;
  const problem = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
  return new InputError(`${path} ${problem}. Check the path.`, { cause });
}

/** The blocks in one, up to the first with which they are `enough`. */
async function joined(path: string, blocks: Blocks, enough = Infinity): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const block of blocks) {
    parts.push(block);
    length += block.length;
    if (length > MOST_BYTES) throw tooLarge(path);
    if (length >= enough) break;
  }
  return Buffer.concat(parts);
}

async function bytesOf(path: string, stats: fs.Stats): Promise<InputBytes> {
  const piped = stats.isFile() ? undefined : await joined(path, fs.createReadStream(path));
  const kept = piped ?? (stats.size < BLOCK_BYTES ? fs.readFileSync(path) : undefined);
  const size = kept?.length ?? stats.size;
  const isGzipped = (kept ?? startOf(path)).toString('latin1', 0, 2) === '\x1f\x8b';

  async function* stored(onProgress?: (fraction: number) => void): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const block of kept
      ? [kept]
      : fs.createReadStream(path, { highWaterMark: BLOCK_BYTES })) {
      yield block;
      onProgress?.((done += block.length) / size);
    }
  }
  async function* unpacked(onProgress?: (fraction: number) => void): AsyncGenerator<Buffer> {
    try {
      if (!isGzipped) return yield* stored(onProgress);
      // An error of any stage reaches the reader of the last.
      yield* pipeline(stored(onProgress), createGunzip({ chunkSize: BLOCK_BYTES }), () => {});
    } catch (cause) {
      throw explained(path, cause);
    }
  }

  const head = await joined(path, unpacked(), BLOCK_BYTES);
  const blocks: InputBytes['blocks'] = head.length < BLOCK_BYTES ? () => [head] : unpacked;
  return {
    path,
    head,
    canBeOpenedAgain: !piped,
    blocks,
    whole: () => (size > MOST_BYTES ? Promise.reject(tooLarge(path)) : joined(path, blocks())),
  };
}

async function contentOf(path: string): Promise<InputFile> {
  const stats = fs.statSync(path);
  if (stats.isDirectory()) {
    throw new InputError(`${path} is a folder. Give a file in it, as in ${join(path, '*.dat')}.`);
  }
  if (stats.isFile() && isHdf5File(path)) return { hdf5: path, remove: () => {} };
  const bytes = await bytesOf(path, stats);
  if (!isHdf5(bytes.head)) return bytes;

  const whole = await bytes.whole();
  const folder = fs.mkdtempSync(join(tmpdir(), 'ektlab-input-'));
  const hdf5 = join(folder, 'unpacked.h5');
  fs.writeFileSync(hdf5, whole);
  return { hdf5, remove: () => fs.rmSync(folder, { recursive: true, force: true }) };
}

/** Tells HDF5 from other files by the content, gzipped or not. */
export async function openInput(path: string): Promise<InputFile> {
  try {
    return await contentOf(path);
  } catch (cause) {
    throw explained(path, cause);
  }
}
