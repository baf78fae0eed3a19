// The models of an ensemble share a file for their attachment. It is a network of a single row of
// weights, and is named by the hash of that.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, writeAtomically } from '@ektlab/base';
import { bytesOf, decodeNetwork, encodeNetwork } from '@ektlab/networks';
import { sort } from 'd3-array';
import type { Model } from '../family/model.js';

export const ATTACHMENT_FILE = /^components-[0-9a-f]{16}\.model$/;

function nameOf(attachment: Float32Array): string {
  const hash = createHash('sha256').update(bytesOf(attachment)).digest('hex');
  return `components-${hash.slice(0, 16)}.model`;
}

function leads(attachment: Float32Array, longer: Float32Array): boolean {
  return bytesOf(attachment).equals(bytesOf(longer.subarray(0, attachment.length)));
}

/** Writes the models' attachments, and gives each one's file. One that begins another needs none. */
export async function saveAttachments(
  folder: string,
  models: readonly Model[],
): Promise<Map<Model, string>> {
  const files = new Map<Model, string>();
  const written: { weights: Float32Array; name: string }[] = [];
  for (const model of sort(models, ({ attachment }) => -(attachment?.length ?? 0))) {
    const { attachment: weights } = model;
    if (!weights) continue;
    let name = written.find((each) => leads(weights, each.weights))?.name;
    if (!name) {
      name = nameOf(weights);
      const row = { inputs: 1, outputs: weights.length, hidden: [], anchored: true };
      const spec = { ...row, activation: 'relu', linearSkip: false } as const;
      await writeAtomically(join(folder, name), encodeNetwork({ spec, weights }));
      written.push({ weights, name });
    }
    files.set(model, name);
  }
  return files;
}

/** By path, for as long as a model holds them. A name is a hash, so none goes stale. */
const loaded = new Map<string, WeakRef<ArrayBufferLike>>();

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `The file ${path} cannot be read (${code}). Copy the ensemble's whole folder.`,
    );
  }
}

/** The models that ask for one file share its memory. */
export function loadAttachment(path: string): Float32Array {
  const buffer = loaded.get(path)?.deref() ?? decodeNetwork(readBytes(path), path).weights.buffer;
  loaded.set(path, new WeakRef(buffer));
  return new Float32Array(buffer);
}
