import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { StoreReader } from '@ektlab/tracking';
import { EVOLUTIONS_FOLDER, experimentFolder, SHARDS_FOLDER } from '../layout.js';
import type { Workspace } from '../workspace.js';
import { changeStore, refuseIfRunning } from './housekeeping.js';
import { shardsUsedBy } from './shards.js';

/** What goes with an experiment, and what stays. */
export interface Deletion {
  readonly name: string;
  /** Those of its searches, the ones set apart among them. */
  readonly trials: number;
  readonly ensembles: number;
  /** Its shards that go, and those that stay because other experiments use them or may. */
  readonly shards: number;
  readonly sharedShards: number;
  readonly sharedWith: readonly string[];
  /** The folders and files that go, within the workspace. */
  readonly paths: readonly string[];
  readonly bytes: number;
}

function sizeOf(path: string): number {
  const entry = statSync(path, { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry?.size ?? 0;
  return readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

/** Until its data is complete, the store cannot tell which shards an experiment has taken up. */
function isGathering(store: StoreReader, experimentId: number): boolean {
  return store
    .stages(experimentId)
    .some(({ name, state, result }) =>
      name === 'generate' ? !result : name === 'refine' && state === 'running',
    );
}

/** Works out what deleting an experiment would remove. It refuses one that is running. */
export function planDeletion(workspace: Workspace, given: string): Deletion {
  const { store } = workspace;
  const { id, name } = workspace.experiment(given);
  refuseIfRunning(workspace, name, 'deleted');

  const own = new Set(shardsUsedBy(store, id));
  const others = store.experiments().filter((other) => other.id !== id);
  const claims = others.map((other) =>
    isGathering(store, other.id)
      ? [...own]
      : shardsUsedBy(store, other.id).filter((hash) => own.has(hash)),
  );
  const shared = new Set(claims.flat());
  const shards = store
    .jobsWithFilesIn(SHARDS_FOLDER)
    .flatMap(({ files }) => Object.values(files))
    .filter(({ hash }) => own.has(hash) && !shared.has(hash))
    .map(({ path }) => path);
  const paths = [
    experimentFolder(name),
    ...new Set(shards),
    ...(others.length ? [] : [EVOLUTIONS_FOLDER]),
  ];
  const searches = store.studies(id).filter(({ stage }) => stage === 'search');
  return {
    name,
    trials: searches.reduce((sum, study) => sum + store.trials(study.id).length, 0),
    ensembles: store.ensembles(id).length || (workspace.ensembleFolder(name) ? 1 : 0),
    shards: own.size - shared.size,
    sharedShards: shared.size,
    sharedWith: others.filter((_, index) => claims[index].length).map((other) => other.name),
    paths,
    bytes: paths.reduce((sum, path) => sum + sizeOf(join(workspace.folder, path)), 0),
  };
}

/** Deletes an experiment with the data that no other uses, and says what went. */
export function deleteExperiment(workspace: Workspace, name: string): Deletion {
  // No run can begin while the store is being changed, so the plan holds.
  const deletion = changeStore(workspace, (store) => {
    const plan = planDeletion(workspace, name);
    const paths = new Set(plan.paths);
    const jobs = [SHARDS_FOLDER, EVOLUTIONS_FOLDER].flatMap((folder) =>
      store
        .jobsWithFilesIn(folder)
        .filter(
          ({ files }) =>
            paths.has(folder) || Object.values(files).some(({ path }) => paths.has(path)),
        ),
    );
    const fingerprints = jobs.map(({ fingerprint }) => fingerprint);
    store.delete(workspace.experiment(name).id, fingerprints);
    return plan;
  });
  for (const path of deletion.paths)
    rmSync(join(workspace.folder, path), { recursive: true, force: true });
  return deletion;
}
