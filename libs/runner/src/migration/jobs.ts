// Release 0.1.0 named a job by every digit of its request. The store holds only that hash, so such a
// job can be recognised only when it is asked for again. From then on it also has today's name.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { shardGrids } from '@ektlab/datasets';
import type { GridNodes } from '@ektlab/grids';
import { fingerprintOf, hashOf, SHARDS_FOLDER, type StoredShard } from '@ektlab/workspace';
import { sort } from 'd3-array';
import type { RunContext } from '../run/context.js';

/**
 * What 0.1.0 may have called `request`. One candidate has the grids as this Node computes them, and
 * one as they stand in `storedGrids`.
 */
export function firstReleaseNames(request: unknown, storedGrids: readonly GridNodes[]): string[] {
  return [[], storedGrids].map((grids) =>
    hashOf(request, (value) => {
      if (!('phiCount' in value)) return value;
      return grids.find((grid) => fingerprintOf(grid) === fingerprintOf(value)) ?? value;
    }),
  );
}

/** The experiment's shards, the last first. If it has finished none, those of the workspace, the newest first. */
function shardPaths({ folder, store, experimentId }: RunContext): string[] {
  const own: readonly StoredShard[] = Object(store.stages(experimentId)[0].result).shards ?? [];
  if (own.length > 0) return own.map(({ path }) => join(folder, path)).reverse();
  const all = store.jobsWithFilesIn(SHARDS_FOLDER).flatMap(({ files }) => Object.values(files));
  return sort(
    all.map(({ path }) => join(folder, path)),
    (path) => -(statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0),
  );
}

/** The grids that the experiment's data was made on, to the last digit. */
async function storedGridsOf(run: RunContext): Promise<GridNodes[]> {
  for (const path of shardPaths(run)) {
    // One that is damaged is found and made again by its stage.
    const grids = await shardGrids(path).catch(() => undefined);
    if (grids) return grids;
  }
  return [];
}

/** The other names that a request may have in this workspace. It has none unless 0.1.0 ran there. */
export async function formerNamesIn(run: RunContext): Promise<RunContext['formerNames']> {
  if (!run.store.hasRunsOf('0.1.0')) return () => [];
  const grids = await storedGridsOf(run);
  return (request) => firstReleaseNames(request, grids);
}
