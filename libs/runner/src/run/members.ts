import { join } from 'node:path';
import { mapValues } from '@ektlab/base';
import { hashFile } from '@ektlab/jobs';
import { loadEnsemble } from '@ektlab/surrogates';
import type { StoredFile, StoredMember, StoredNetwork } from '@ektlab/workspace';
import type { AnyRun } from './context.js';
import { inWorkspace } from './stored-files.js';

/** Joins the best elastic network to the best inelastic one, if there are any, and so on down. */
export function pairByRank<T>([elastic, inelastic]: T[][]): { elastic: T; inelastic?: T }[] {
  return elastic.map((network, rank) => ({
    elastic: network,
    ...(inelastic && { inelastic: inelastic[rank] }),
  }));
}

/** A member's model files, by the kernel that each stands in for. */
export function memberFiles(run: AnyRun, member: StoredMember): Record<string, StoredFile> {
  return mapValues(member, (network) => inWorkspace(run, network));
}

/** All model files, as `elastic-0`, `inelastic-0` if that is learned, `elastic-1` and so on. */
export function ensembleFiles(
  run: AnyRun,
  members: readonly StoredMember[],
): Record<string, StoredFile> {
  const entries = members.flatMap((member, index) =>
    Object.entries(memberFiles(run, member)).map(([kernel, file]) => [`${kernel}-${index}`, file]),
  );
  return Object.fromEntries(entries);
}

export function networkPath(run: AnyRun, network: StoredNetwork): string {
  return join(run.folder, inWorkspace(run, network).path);
}

/** The hashes of each member's files in a saved ensemble. */
export async function memberHashes(source: string): Promise<string[][]> {
  const { members } = await loadEnsemble(source);
  const paths = members.map(({ elastic, inelastic }) => [elastic, inelastic ?? []].flat());
  return Promise.all(paths.map((own) => Promise.all(own.map(hashFile))));
}
