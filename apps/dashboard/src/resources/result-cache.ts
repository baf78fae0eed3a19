import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { StoredEvent } from '@ektlab/events';

/** Parts of results that the catalogue leaves out. Each is read when asked for, and kept until its file changes. */
export class ResultCache<Part> {
  readonly #workspace: string;
  /** By file, and then by the part's name. */
  readonly #known = new Map<string, { modifiedAt: number; parts: Map<string, Part> }>();

  constructor(workspace: string) {
    this.#workspace = workspace;
  }

  async partOf(
    { file, modifiedAt }: StoredEvent,
    name: string,
    read: (path: string) => Promise<Part>,
  ): Promise<Part> {
    const known = this.#known.get(file);
    const parts = known?.modifiedAt === modifiedAt ? known.parts : new Map<string, Part>();
    this.#known.set(file, { modifiedAt, parts });
    // HDF5 is read synchronously, and other requests must get their turn.
    if (!parts.has(name)) await setImmediate();
    const part = parts.get(name) ?? (await read(join(this.#workspace, file)));
    parts.set(name, part);
    return part;
  }
}
