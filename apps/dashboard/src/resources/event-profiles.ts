import type { StoredEvent } from '@ektlab/events';
import { readEventProfiles } from '@ektlab/formats';
import { frameAt, type EventProfile } from '../protocol/events.js';
import { isSliced, placesAlong } from '../protocol/planes.js';
import { ResultCache } from './result-cache.js';

/** Reads the profiles of a batch that are asked for, and keeps them for the slider's other times. */
export class ProfileReader {
  readonly #cache: ResultCache<Awaited<ReturnType<typeof readEventProfiles>>>;

  constructor(workspace: string) {
    this.#cache = new ResultCache(workspace);
  }

  async read(events: readonly StoredEvent[], name: string, time: number): Promise<EventProfile[]> {
    const found: EventProfile[] = [];
    for (const stored of events) {
      const { event, summary } = stored;
      const frame = summary && isSliced(summary) ? frameAt(summary.times, time) : -1;
      if (!summary || frame < 0) continue;
      const profiles = await this.#cache.partOf(stored, name, (path) =>
        readEventProfiles(path, ['energy', name]),
      );
      const [energy, values] = [profiles.energy?.[frame], profiles[name]?.[frame]];
      if (energy && values)
        found.push({ event, places: placesAlong(summary.lattice, 'z'), energy, values });
    }
    return found;
  }
}
