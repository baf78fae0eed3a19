import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { writeAtomically } from '@ektlab/base';
import { z } from 'zod';
import { bytesOf } from '../arrays.js';
import { badFile, seal, unseal, type Format } from '../network/envelope.js';
import { epochRecordSchema, type Course } from './training.js';

const progressSchema = z.object({
  steps: z.int(),
  records: z.array(epochRecordSchema),
  /** The epoch of the best weights, once one has reached the target sparsity. */
  bestEpoch: z.int().optional(),
});

/** With the optimiser's state and the best weights, all that the remaining epochs depend on. */
export type Progress = z.output<typeof progressSchema>;

const CHECKPOINT_FORMAT: Format<{ training: string; progress: Progress }> = {
  magic: 'EKTC',
  version: 1,
  header: z.object({ training: z.string(), progress: progressSchema }),
  noun: 'checkpoint',
  remedy: 'Delete it to train from the start.',
};

const DEFAULT_SECONDS = 30;

/** Enough of a training's data to tell it from another's. */
export interface DataMark {
  readonly sizes: readonly number[];
  readonly arrays: readonly (Float32Array | undefined)[];
}

/** A hash of what makes one training differ from another. */
function fingerprint(options: Course, data: DataMark): string {
  const { spec, hyperparameters, epochs, seed, initial } = options;
  const settings = [spec, hyperparameters].map((fields) => Object.entries(fields).sort());
  const hash = createHash('sha256');
  hash.update(JSON.stringify([settings, epochs, seed, ...data.sizes]));
  for (const array of [...data.arrays, initial?.weights]) {
    if (array) hash.update(bytesOf(array));
  }
  return hash.digest('hex');
}

/**
 * The checkpoint of a training whose state is in `arrays`. If there is a file, it fills these and
 * gives the `progress`.
 */
export async function openCheckpoint(
  options: Course,
  data: () => Promise<DataMark>,
  arrays: readonly Float32Array[],
): Promise<{ progress?: Progress; saveIfDue(progress: Progress): Promise<void> }> {
  if (!options.checkpoint) return { saveIfDue: async () => {} };
  const { path, everySeconds = DEFAULT_SECONDS } = options.checkpoint;
  const training = fingerprint(options, await data());
  let savedAt = performance.now();

  async function restore(): Promise<Progress> {
    const { header, payload } = unseal(CHECKPOINT_FORMAT, await readFile(path), path);
    if (header.training !== training) {
      throw badFile(CHECKPOINT_FORMAT, path, 'is of a training with other data or settings');
    }
    let offset = 0;
    for (const array of arrays) offset += payload.copy(bytesOf(array), 0, offset);
    return header.progress;
  }

  async function saveIfDue(progress: Progress): Promise<void> {
    if (performance.now() - savedAt < 1000 * everySeconds) return;
    await writeAtomically(path, seal(CHECKPOINT_FORMAT, { training, progress }, arrays));
    savedAt = performance.now();
  }

  return { progress: existsSync(path) ? await restore() : undefined, saveIfDue };
}
