// Where the checkpoints of a request lie. Each is named by its result and its record, so that one of
// another request is neither used nor replaced.
import { existsSync } from 'node:fs';
import { readdir, rm, rmdir, stat, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { megabytes } from '@ektlab/base';
import { fingerprintOf } from '@ektlab/workspace';
import type { RecordedEvent, TransportRun } from '../request/run.js';

const CHECKPOINTS_FOLDER = '.ektlab-checkpoints';
/** Of a result's name, since the whole may be too long to take an ending. */
const NAME_LETTERS = 40;

/** The folder of the results, and the path of a checkpoint within it. */
export interface CheckpointPlace {
  readonly folder: string;
  readonly name: string;
}

function folderOf({ destination, request }: TransportRun): string {
  return destination?.folder ?? request.workspace;
}

/** A checkpoint must leave room for the result, and so takes at most half of what is free. */
export async function hasRoom(folder: string, bytes: number): Promise<boolean> {
  if (!existsSync(folder) && dirname(folder) !== folder) return hasRoom(dirname(folder), bytes);
  const disk = await statfs(folder).catch(() => undefined);
  // Some network disks report no size at all.
  return !disk?.blocks || 2 * bytes < disk.bavail * disk.bsize;
}

/** Does the `work` that ends in an event's result, and then removes its checkpoint. */
export async function withCheckpoint<T>(
  run: TransportRun,
  { event, record }: RecordedEvent,
  work: (place: CheckpointPlace) => Promise<T>,
): Promise<T> {
  const file = run.destination?.fileOf(event.name) ?? event.name;
  const stem = `${[...file].slice(0, NAME_LETTERS).join('')}.${fingerprintOf(file).slice(0, 6)}.`;
  const own = stem + fingerprintOf(record);
  const folder = join(folderOf(run), CHECKPOINTS_FOLDER);
  const path = join(folder, own);

  /** Removes what a kill left half written, and gives the checkpoints of other requests. */
  async function sweep(): Promise<string[]> {
    const others: string[] = [];
    for (const name of await readdir(folder).catch(() => [])) {
      if (name.startsWith(`${own}.`)) await rm(join(folder, name)).catch(() => {});
      else if (name.startsWith(stem) && name !== own) others.push(join(folder, name));
    }
    return others;
  }
  async function tell(checkpoint: string, words: (size: string) => string): Promise<void> {
    const size = (await stat(checkpoint).catch(() => undefined))?.size;
    if (size !== undefined) run.onNotice?.(words(megabytes(size)));
  }

  for (const other of await sweep()) {
    await tell(
      other,
      (size) =>
        `${other} (${size}) is a checkpoint of another request or version. It is not used, and you may delete it.`,
    );
  }
  try {
    const result = await work({ folder: folderOf(run), name: `${CHECKPOINTS_FOLDER}/${own}` });
    await rm(path).catch(() => {});
    return result;
  } catch (error) {
    await sweep();
    await tell(path, (size) => `${event.name} has a checkpoint in ${path} (${size}).`);
    throw error;
  }
}

/** Leaves no folder behind that was made for checkpoints alone. */
export async function withCheckpointFolder<T>(
  run: TransportRun,
  work: () => Promise<T>,
): Promise<T> {
  const folder = folderOf(run);
  const wasThere = existsSync(folder);
  try {
    return await work();
  } finally {
    await rmdir(join(folder, CHECKPOINTS_FOLDER))
      .then(() => (wasThere ? undefined : rmdir(folder)))
      .catch(() => {});
  }
}
