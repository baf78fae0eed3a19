import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { makeFolder } from '@ektlab/base';

/** A transfer has one chunk in Redis at a time, however large the file. */
const CHUNK_BYTES = 2 ** 20;

export async function readChunk(path: string, offset: number): Promise<Uint8Array> {
  const range = { start: offset, end: offset + CHUNK_BYTES - 1, highWaterMark: CHUNK_BYTES };
  return Buffer.concat(await createReadStream(path, range).toArray());
}

/** Chunks come in order, so any but the first is appended. */
export async function writeChunk(path: string, offset: number, bytes: Uint8Array): Promise<void> {
  if (offset === 0) makeFolder(dirname(path));
  await writeFile(path, bytes, { flag: offset === 0 ? 'w' : 'a' });
}

export async function copyInChunks(
  read: (offset: number) => Promise<Uint8Array>,
  write: (offset: number, bytes: Uint8Array) => Promise<unknown>,
): Promise<void> {
  for (let offset = 0; ; offset += CHUNK_BYTES) {
    const bytes = await read(offset);
    await write(offset, bytes);
    if (bytes.length < CHUNK_BYTES) return;
  }
}
