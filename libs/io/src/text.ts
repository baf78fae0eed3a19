import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { InputError, writeAtomically } from '@ektlab/base';
import { getBOMEncoding, legacyHookDecode, TextDecoder } from '@exodus/bytes/encoding-lite.js';
import type { InputBytes } from './input-file.js';

const BINARY_FORMATS = [
  ['PK\x03\x04', 'is a zip archive, such as .xlsx or .npz. Save it as CSV or HDF5'],
  ['\xd0\xcf\x11\xe0', 'is an Excel workbook. Save it as CSV'],
  ['\x93NUMPY', 'is a NumPy array. Save it with numpy.savetxt or h5py'],
] as const;
const NO_TEXT =
  'holds zero bytes, so it is not text in UTF-8, or in UTF-16 with a byte-order mark. ' +
  'Save it as UTF-8 or, if it is an archive, unpack it first';

function checked(text: string, head: Buffer, path: string): string {
  if (!text.includes('\0')) return text;
  const format = BINARY_FORMATS.find(([start]) => head.toString('latin1', 0, 8).startsWith(start));
  throw new InputError(`${path} ${format?.[1] ?? NO_TEXT}.`);
}

/** UTF-8, or what a byte-order mark says. A legacy code page keeps its digits and plain letters. */
export function decodeText(bytes: Buffer, path: string): string {
  return checked(legacyHookDecode(bytes), bytes, path);
}

/** The same for a file of any length, a block at a time. */
export async function* decodeBlocks(
  { path, head, blocks }: InputBytes,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<string> {
  const decoder = new TextDecoder(getBOMEncoding(head) ?? 'utf-8');
  for await (const block of blocks(onProgress)) {
    yield checked(decoder.decode(block, { stream: true }), head, path);
  }
  yield decoder.decode();
}

/** Writes a text whole or not at all, and gzipped if `path` ends in .gz. */
export function writeText(path: string, pieces: Iterable<string>): Promise<void> {
  if (!/\.gz$/i.test(path)) return writeAtomically(path, pieces);
  return writeAtomically(path, (partial) =>
    pipeline(pieces, createGzip(), createWriteStream(partial)),
  );
}
