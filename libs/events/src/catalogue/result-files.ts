import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { EVENTS_FOLDER, EVOLUTIONS_FOLDER, SHARDS_FOLDER } from '@ektlab/workspace';
import { stampOf, type Stamp } from '../journal/batch-index.js';
import { JOURNAL_FOLDER } from '../journal/journal.js';
import { HDF5_ENDING } from '../request/destination.js';

export interface ResultFolder {
  /** Relative to the workspace, with a slash at its end unless it is the workspace. */
  readonly path: string;
  readonly hasJournal: boolean;
  /** By name, the files that may be results. */
  readonly files: ReadonlyMap<string, Stamp>;
}

/** A link further down, as in a trial's folder, may lead to a whole disk. */
const DEEPEST_LINK = 2;

/** A folder may be closed to this user, and a batch may remove a file at any moment. */
function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The folders that may hold results of `ektlab transport`, at any depth, and those in `events` first. */
export function resultFolders(workspace: string): ResultFolder[] {
  const seen = new Set<string>();
  function walk(path: string, depth: number): ResultFolder[] {
    const real = unlessGone(() => realpathSync.native(join(workspace, path)));
    if (real === undefined || seen.has(real)) return [];
    seen.add(real);
    const entries: Dirent[] = unlessGone(() => readdirSync(real, { withFileTypes: true })) ?? [];
    const files = new Map<string, Stamp>();
    const below: string[] = [];
    const links: string[] = [];
    for (const entry of entries) {
      const { name } = entry;
      if (name.startsWith('.') || [SHARDS_FOLDER, EVOLUTIONS_FOLDER].includes(path + name))
        continue;
      const mayBeResult = HDF5_ENDING.test(name) || !name.includes('.');
      if (entry.isDirectory()) below.push(name);
      else if (mayBeResult || entry.isSymbolicLink()) {
        const stats = unlessGone(() => statSync(join(real, name)));
        if (stats?.isFile() && mayBeResult) files.set(name, stampOf(stats));
        if (stats?.isDirectory() && depth < DEEPEST_LINK) links.push(name);
      }
    }
    const hasJournal = entries.some(({ name }) => name === JOURNAL_FOLDER);
    return [
      ...(files.size || hasJournal ? [{ path, hasJournal, files }] : []),
      ...[...below, ...links].flatMap((name) => walk(`${path}${name}/`, depth + 1)),
    ];
  }
  return [...walk(`${EVENTS_FOLDER}/`, 1), ...walk('', 0)];
}
