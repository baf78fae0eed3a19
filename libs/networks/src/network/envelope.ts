// The layout that model files and checkpoints share, little-endian:
// magic (4 bytes) | version (u32) | file's length (u32) | header's length (u32) | JSON header |
// payload | SHA-256 of all that precedes it.
import { createHash } from 'node:crypto';
import { InputError } from '@ektlab/base';
import type { z } from 'zod';
import { bytesOf } from '../arrays.js';

const PREFIX_BYTES = 16;
const CHECKSUM_BYTES = 32;

export interface Format<Header> {
  /** Four letters. */
  readonly magic: string;
  readonly version: number;
  readonly header: z.ZodType<Header>;
  /** What messages call such a file, and what they tell the user to do about a bad one. */
  readonly noun: string;
  readonly remedy: string;
}

/** The parts of a file, in order. They are not joined, as a checkpoint's are large. */
export function seal<Header>(
  format: Format<Header>,
  header: Header,
  payload: readonly ArrayBufferView[],
): Buffer[] {
  const prefix = Buffer.alloc(PREFIX_BYTES);
  const json = Buffer.from(JSON.stringify(header));
  const parts = [prefix, json, ...payload.map(bytesOf)];
  const length = parts.reduce((sum, part) => sum + part.length, CHECKSUM_BYTES);
  prefix.write(format.magic, 'latin1');
  [format.version, length, json.length].forEach((word, k) => prefix.writeUInt32LE(word, 4 + 4 * k));
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return [...parts, hash.digest()];
}

/** Its `code` tells a caller that the file is of no use, unlike one of a newer version. */
export function badFile(format: Format<unknown>, file: string, fault: string): InputError {
  const error = new InputError(`The ${format.noun} ${file} ${fault}. ${format.remedy}`);
  return Object.assign(error, { code: 'BAD_FILE' });
}

/** The contents of a sealed file. `file` names it in messages. */
export function unseal<Header>(
  format: Format<Header>,
  contents: Uint8Array,
  file: string,
): { header: Header; payload: Buffer } {
  const bytes = bytesOf(contents);
  if (!format.magic.startsWith(bytes.toString('latin1', 0, 4))) {
    throw badFile(format, file, `is not in ektlab's format`);
  }
  if (bytes.length < PREFIX_BYTES) {
    throw badFile(format, file, `is truncated: it has only ${bytes.length} bytes`);
  }
  const [version, length, headerLength] = [4, 8, 12].map((offset) => bytes.readUInt32LE(offset));
  if (version > format.version) {
    throw new InputError(
      `The ${format.noun} ${file} has format version ${version}, and this ektlab reads up to ` +
        `${format.version}. Upgrade ektlab.`,
    );
  }
  if (bytes.length < length) {
    throw badFile(format, file, `is truncated: it has ${bytes.length} of its ${length} bytes`);
  }
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  if (!createHash('sha256').update(body).digest().equals(bytes.subarray(-CHECKSUM_BYTES))) {
    throw badFile(format, file, 'is damaged: its checksum does not match');
  }

  const end = PREFIX_BYTES + headerLength;
  try {
    const header = format.header.parse(JSON.parse(body.toString('utf8', PREFIX_BYTES, end)));
    return { header, payload: body.subarray(end) };
  } catch {
    throw badFile(format, file, 'has a malformed header');
  }
}
