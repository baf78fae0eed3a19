import { existsSync } from 'node:fs';
import { readdir, readFile, rm, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '@ektlab/base';
import { hashFile } from '@ektlab/jobs';
import { BATCHES_FOLDER } from '@ektlab/workspace';
import { JOURNAL_FOLDER } from './catalogue/attempts.js';
import type { Destination } from './destination.js';
import type { FinishedEvent } from './request.js';

const JOURNAL_VERSION = 1;

interface Entry {
  readonly version: number;
  readonly event: FinishedEvent;
  /** Of the file that was written. */
  readonly hash?: string;
}

interface WrittenFile {
  readonly request: string;
  readonly event: string;
  readonly hash?: string;
}

/** Whatever is missing or damaged, the remedy is to run the event. */
async function readEntry(path: string): Promise<Entry | undefined> {
  try {
    const entry: Entry = JSON.parse(await readFile(path, 'utf8'));
    return entry.version === JOURNAL_VERSION && entry.event.name ? entry : undefined;
  } catch {
    return undefined;
  }
}

/**
 * What batches have finished: a small file for each event, named by its request.
 * It lies beside the results or, if none are written, in the workspace.
 */
export class Journal {
  readonly #folder: string;
  readonly #destination?: Destination;
  readonly #wasWorkspaceThere: boolean;
  readonly #used = new Set<string>();

  constructor(destination: Destination | undefined, workspace: string) {
    this.#destination = destination;
    this.#wasWorkspaceThere = existsSync(workspace);
    this.#folder = destination
      ? join(destination.folder, JOURNAL_FOLDER)
      : join(workspace, BATCHES_FOLDER);
  }

  /** The event, if it was finished and its file is still as it was written. */
  async find(request: string): Promise<FinishedEvent | undefined> {
    const entry = await readEntry(this.#pathOf(request));
    const output = this.#destination;
    if (!entry || !output) return entry?.event;
    const path = join(output.folder, output.fileOf(entry.event.name));
    return existsSync(path) && (await hashFile(path)) === entry.hash ? entry.event : undefined;
  }

  has(request: string): boolean {
    return existsSync(this.#pathOf(request));
  }

  /** Of the file that this request wrote, if it was finished. */
  async hashOf(request: string): Promise<string | undefined> {
    return (await readEntry(this.#pathOf(request)))?.hash;
  }

  /** The files that were written, for whatever request. */
  async written(): Promise<WrittenFile[]> {
    const files: WrittenFile[] = [];
    for (const name of await readdir(this.#folder).catch(() => [])) {
      const entry = await readEntry(join(this.#folder, name));
      if (entry)
        files.push({ request: basename(name, '.json'), event: entry.event.name, hash: entry.hash });
    }
    return files;
  }

  async record(request: string, event: FinishedEvent, hash?: string): Promise<void> {
    const entry: Entry = { version: JOURNAL_VERSION, event, hash };
    await writeAtomically(this.#pathOf(request), JSON.stringify(entry));
  }

  /** A whole batch that wrote no files leaves nothing behind, not even an empty workspace. */
  async finish(): Promise<void> {
    try {
      for (const path of this.#used) await rm(path, { force: true });
      await rmdir(this.#folder);
      if (!this.#wasWorkspaceThere) await rmdir(dirname(this.#folder));
    } catch {
      // The folders hold other work.
    }
  }

  #pathOf(request: string): string {
    const path = join(this.#folder, `${request}.json`);
    this.#used.add(path);
    return path;
  }
}
