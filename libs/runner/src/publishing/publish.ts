// No stage writes the folder that `--model` takes. It shows the ensemble of the last complete stage,
// and can always be written again from that stage's result.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { saveEnsemble } from '@ektlab/surrogates';
import type { StageRecord } from '@ektlab/tracking';
import {
  ensembleFolder,
  type OwnFile,
  type StageEnsemble,
  type StageName,
  type StageResults,
  type StoredFile,
} from '@ektlab/workspace';
import type { AnyRun } from '../run/context.js';
import { networkPath } from '../run/members.js';
import { inWorkspace, readOwnFile } from '../run/stored-files.js';

async function writeEnsemble(run: AnyRun, { members, notes }: StageEnsemble): Promise<OwnFile[]> {
  const { name } = run.experiment;
  const folder = join(run.folder, ensembleFolder(name));
  await saveEnsemble(folder, {
    name,
    members: members.map(({ elastic, inelastic }) => ({
      elastic: networkPath(run, elastic),
      inelastic: inelastic && networkPath(run, inelastic),
    })),
    ...notes,
  });
  const entries = await readdir(folder, { withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return Promise.all(files.map((entry) => readOwnFile(run, join(folder, entry.name))));
}

/** MLflow shows a validated ensemble and its report as the files of the search. */
function attachToSearch(run: AnyRun, files: readonly OwnFile[]): void {
  const artifacts = files.map((own) => ({ ...inWorkspace(run, own), name: own.file }));
  for (const { id, stage, current } of run.store.studies(run.experimentId)) {
    if (current && stage === 'search') run.store.replaceStudyArtifacts(id, artifacts);
  }
}

/** Writes the ensemble of a stage that is about to be complete, and gives the result to store. */
export async function publish(run: AnyRun, result: StageResults[StageName]): Promise<object> {
  if (!('members' in result)) return result;
  const published = await writeEnsemble(run, result);
  if ('files' in result) attachToSearch(run, [...result.files, ...published]);
  return { ...result, published };
}

/** The complete stages that leave an ensemble. */
function publishers({ store, experimentId }: AnyRun): StageRecord[] {
  return store
    .stages(experimentId)
    .filter(
      ({ state, result }) =>
        state === 'complete' && (Object(result).members ?? Object(result).published),
    );
}

/** Makes those stages pending, so that each is published again at its turn. Their results stay. */
export function unpublish(run: AnyRun): void {
  run.store.atomically(() => {
    for (const { name } of publishers(run))
      run.store.updateStage(run.experimentId, name, { state: 'pending' });
  });
}

/** What the ensemble's folder should hold. Undefined if no stage has recorded that. */
export function publishedFiles(run: AnyRun): StoredFile[] | undefined {
  const { published }: StageEnsemble = Object(publishers(run).at(-1)?.result);
  return published?.map((own) => inWorkspace(run, own));
}
