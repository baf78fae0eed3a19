// No stage writes the folder that `--model` takes. It shows the ensemble of the last complete stage,
// and can always be written again from that stage's result.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { mapValues } from '@ektlab/base';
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
import { areIntact, inWorkspace, readOwnFile } from '../run/stored-files.js';

/** The store keeps the files that were last written as a finished job of this name. */
const keyOf = ({ experimentId }: AnyRun): string => `ensemble of ${experimentId}`;

async function writeEnsemble(run: AnyRun, { members, notes }: StageEnsemble): Promise<OwnFile[]> {
  const { name } = run.experiment;
  const folder = join(run.folder, ensembleFolder(name));
  const paths = members.map((member) => mapValues(member, (network) => networkPath(run, network)));
  await saveEnsemble(folder, { name, members: paths, ...notes });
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

/** Writes the ensemble of a stage that is about to be complete, if it leaves one. */
export async function publish(run: AnyRun, result: StageResults[StageName]): Promise<void> {
  if (!('members' in result)) return;
  const published = await writeEnsemble(run, result);
  run.store.recordJob(keyOf(run), { value: published, files: {} });
  if ('files' in result) attachToSearch(run, [...result.files, ...published]);
}

/** The complete stages from `ensemble` on. */
function publishers({ store, experimentId }: AnyRun): StageRecord[] {
  const stages = store.stages(experimentId);
  const first = stages.findIndex(({ name }) => name === 'ensemble');
  return stages.slice(first).filter(({ state }) => state === 'complete');
}

/** Makes those stages pending, so that each is published again at its turn. Their results stay. */
export function unpublish(run: AnyRun): void {
  run.store.atomically(() => {
    for (const { name } of publishers(run))
      run.store.updateStage(run.experimentId, name, { state: 'pending' });
  });
}

/** What the ensemble's folder should hold. Undefined if that has not been recorded. */
export function publishedFiles(run: AnyRun): StoredFile[] | undefined {
  if (publishers(run).length === 0) return [];
  const published = run.store.job(keyOf(run))?.value as readonly OwnFile[] | undefined;
  return published?.map((own) => inWorkspace(run, own));
}

/** Looks at the published files that `matters` picks. */
export async function unpublishIfDamaged(
  run: AnyRun,
  matters: (path: string) => boolean,
): Promise<void> {
  const files = publishedFiles(run)?.filter(({ path }) => matters(path)) ?? [];
  if (!(await areIntact(run, files))) unpublish(run);
}
