import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { naturalOrder } from '@ektlab/base';
import { readEventOutline, type EventSummary } from '@ektlab/formats';
import { EVENTS_FOLDER, recordOf } from '@ektlab/workspace';
import { isSameStamp, readBatchIndex, type Stamp } from '../journal/batch-index.js';
import { attemptsIn } from '../journal/journal.js';
import { HDF5_ENDING } from '../request/destination.js';
import { resultFolders, type ResultFolder } from './result-files.js';

/** An event of `ektlab transport`. Its run is its folder, or else a file that lies by itself. */
export interface StoredEvent {
  readonly run: string;
  readonly event: string;
  /** Relative to the workspace. */
  readonly file: string;
  readonly modifiedAt: number;
  /** Why there is nothing to show: the event failed, or its file is damaged. */
  readonly error?: string;
  /** Without its profiles. */
  readonly summary?: EventSummary;
}

/** It has neither a summary nor an error if the file is HDF5 of another kind. */
type Content = Stamp & Pick<StoredEvent, 'summary' | 'error'>;

async function contentOf(path: string): Promise<Omit<Content, keyof Stamp>> {
  try {
    return { summary: await readEventOutline(path) };
  } catch (error) {
    const { isForeign } = await recordOf(path);
    return isForeign || !HDF5_ENDING.test(path) ? {} : { error: (error as Error).message };
  }
}

/** The events in a workspace. It reads each file once, and goes on with that between calls. */
export class EventCatalogue {
  readonly #workspace: string;
  /** By file, as are those that wait to be read. */
  readonly #known = new Map<string, Content>();
  readonly #waiting = new Map<string, Stamp>();
  #reading?: Promise<void>;

  constructor(workspace: string) {
    this.#workspace = workspace;
  }

  /** By run. Waits so long for files that no batch has indexed, and counts the rest as `unread`. */
  async list(patienceMs?: number): Promise<{ events: StoredEvent[]; unread: number }> {
    const folders = resultFolders(this.#workspace);
    for (const folder of folders) await this.#notice(folder);
    if (this.#waiting.size) this.#reading ??= this.#readWaiting();
    await (patienceMs === undefined
      ? this.#reading
      : Promise.race([this.#reading, setTimeout(patienceMs, undefined, { ref: false })]));

    const runs = new Map<string, StoredEvent[]>();
    const add = (path: string, name: string, events: Omit<StoredEvent, 'run'>[]): void => {
      const run = runs.has(name) ? `./${path}` : name;
      const stored = events.map((event) => ({ ...event, run }));
      if (stored.length) runs.set(run, stored);
    };
    const isInside = ({ path }: ResultFolder): number =>
      Number(path.startsWith(`${EVENTS_FOLDER}/`));
    for (const folder of folders.sort(
      (a, b) => isInside(b) - isInside(a) || naturalOrder(a.path, b.path),
    )) {
      const events = await this.#eventsIn(folder);
      const isRun = folder.path !== '' && folder.path !== `${EVENTS_FOLDER}/`;
      // Elsewhere, a file that cannot be read may be anything.
      const shown = isInside(folder) || events.some(({ summary }) => summary) || folder.hasJournal;
      if (!shown) continue;
      const path = folder.path.slice(0, -1);
      if (isRun) add(path, isInside(folder) ? path.slice(EVENTS_FOLDER.length + 1) : path, events);
      else
        for (const each of events)
          add(each.file, each.event, [{ ...each, event: each.summary?.name ?? each.event }]);
    }
    return { events: [...runs.values()].flat(), unread: this.#waiting.size };
  }

  /** Stops reading. */
  close(): void {
    this.#waiting.clear();
  }

  async #notice({ path, files, hasJournal }: ResultFolder): Promise<void> {
    const isNew = ([name, stamp]: [string, Stamp]): boolean =>
      !isSameStamp(this.#waiting.get(path + name) ?? this.#known.get(path + name), stamp);
    const changed = [...files].filter(isNew).sort(([a], [b]) => naturalOrder(a, b));
    if (changed.length === 0) return;
    const index = hasJournal ? await readBatchIndex(join(this.#workspace, path)) : undefined;
    for (const [name, stamp] of changed) {
      const indexed = index?.get(name);
      if (indexed && isSameStamp(indexed, stamp)) this.#known.set(path + name, indexed);
      else this.#waiting.set(path + name, stamp);
    }
  }

  async #readWaiting(): Promise<void> {
    for (const [file, stamp] of this.#waiting) {
      this.#known.set(file, { ...stamp, ...(await contentOf(join(this.#workspace, file))) });
      this.#waiting.delete(file);
      await setImmediate();
    }
    this.#reading = undefined;
  }

  async #eventsIn({ path, files, hasJournal }: ResultFolder): Promise<Omit<StoredEvent, 'run'>[]> {
    const contents = new Map<string, Omit<Content, 'size'>>();
    for (const [name, stamp] of files) {
      const content = this.#known.get(path + name);
      if (isSameStamp(content, stamp) && (content?.summary || content?.error))
        contents.set(name, content);
    }
    const attempts = hasJournal ? await attemptsIn(join(this.#workspace, path)) : [];
    for (const [name, { error }] of attempts) {
      if (error === undefined || !HDF5_ENDING.test(name)) continue;
      const left = files.has(name)
        ? ' Its file is left from an earlier run, and is not shown.'
        : '';
      contents.set(name, { modifiedAt: 0, error: `It failed: ${error}${left}` });
    }
    const taken = new Set<string>();
    return [...contents]
      .sort(([a], [b]) => naturalOrder(a, b))
      .map(([name, { modifiedAt, summary, error }]) => {
        const stem = name.replace(HDF5_ENDING, '');
        const event = taken.has(stem) ? name : stem;
        taken.add(event);
        return { event, file: path + name, modifiedAt, summary, error };
      });
  }
}
