import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { StoredEvent } from '@ektlab/events';
import { readEventProfiles } from '@ektlab/formats';
import { frameAt, type EventProfile } from '../protocol/events.js';
import { isSliced, placesAlong } from '../protocol/planes.js';

type Profiles = Awaited<ReturnType<typeof readEventProfiles>>;

/** Reads the profiles of a batch that are asked for, and keeps them for the slider's other times. */
export class ProfileReader {
  readonly #workspace: string;
  /** By file. */
  readonly #known = new Map<string, { modifiedAt: number; profiles: Profiles }>();

  constructor(workspace: string) {
    this.#workspace = workspace;
  }

  async read(events: readonly StoredEvent[], name: string, time: number): Promise<EventProfile[]> {
    const found: EventProfile[] = [];
    for (const stored of events) {
      const { event, summary } = stored;
      const frame = summary && isSliced(summary) ? frameAt(summary.times, time) : -1;
      if (!summary || frame < 0) continue;
      const profiles = await this.#profilesOf(stored, ['energy', name]);
      const [energy, values] = [profiles.energy?.[frame], profiles[name]?.[frame]];
      if (energy && values)
        found.push({ event, places: placesAlong(summary.lattice, 'z'), energy, values });
    }
    return found;
  }

  async #profilesOf({ file, modifiedAt }: StoredEvent, names: string[]): Promise<Profiles> {
    const known = this.#known.get(file);
    const held = known?.modifiedAt === modifiedAt ? known.profiles : {};
    const lacking = names.filter((name) => !Object.hasOwn(held, name));
    if (lacking.length === 0) return held;
    // HDF5 is read synchronously, and other requests must get their turn.
    await setImmediate();
    const read = await readEventProfiles(join(this.#workspace, file), lacking);
    const now = this.#known.get(file);
    const profiles = { ...held, ...(now?.modifiedAt === modifiedAt && now.profiles), ...read };
    this.#known.set(file, { modifiedAt, profiles });
    return profiles;
  }
}
