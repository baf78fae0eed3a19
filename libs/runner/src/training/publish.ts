import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { hashFile } from '@ektlab/jobs';
import { loadEnsemble, readMember, saveEnsemble, type EnsembleContents } from '@ektlab/surrogates';
import {
  ensembleFolder,
  experimentFolder,
  type StoredFile,
  type StoredMember,
  type StoredNetwork,
} from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { toStored } from '../run/stored-files.js';

/** Joins the best elastic network to the best inelastic one, if there are any, and so on down. */
export function pairByRank([
  elastic,
  inelastic,
]: readonly (readonly StoredNetwork[])[]): StoredMember[] {
  return elastic.map((network, rank) => ({
    elastic: network,
    ...(inelastic && { inelastic: inelastic[rank] }),
  }));
}

/** A member's model files, by the kernel that each stands in for. */
export function memberFiles({ elastic, inelastic }: StoredMember): Record<string, StoredFile> {
  return inelastic ? { elastic, inelastic } : { elastic };
}

/** The members for a fingerprint: with the paths that they had before any renaming. */
export function underFirstName(run: RunContext, members: readonly StoredMember[]): unknown {
  const { name } = run.experiment;
  const [now, first] = [name, run.store.experiment(name)?.firstName ?? name].map(experimentFolder);
  return JSON.parse(JSON.stringify(members).replaceAll(`"${now}/`, `"${first}/`));
}

/** Writes the experiment's ensemble as a folder that `--model` takes, and gives its files. */
export async function publishEnsemble(
  run: RunContext,
  members: readonly StoredMember[],
  notes: Omit<EnsembleContents, 'name' | 'members'> = {},
): Promise<StoredFile[]> {
  const { name } = run.experiment;
  const folder = join(run.folder, ensembleFolder(name));
  await saveEnsemble(folder, {
    name,
    members: members.map(({ elastic, inelastic }) => ({
      elastic: join(run.folder, elastic.path),
      inelastic: inelastic && join(run.folder, inelastic.path),
    })),
    ...notes,
  });
  const entries = await readdir(folder, { withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(folder, entry.name));
  return Promise.all(
    paths.map(async (path) => toStored(run, { path, hash: await hashFile(path) })),
  );
}

/** Whether the experiment's ensemble opens, with every member. If not, that is reported. */
export async function isPublished(run: RunContext): Promise<boolean> {
  const folder = join(run.folder, ensembleFolder(run.experiment.name));
  try {
    await Promise.all((await loadEnsemble(folder)).members.map(readMember));
    return true;
  } catch {
    run.emit({
      kind: 'notice',
      message: `${folder} is missing or damaged, and will be made again.`,
    });
    return false;
  }
}
