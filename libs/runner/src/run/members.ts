import { join } from 'node:path';
import type { StoredFile, StoredMember, StoredNetwork } from '@ektlab/workspace';
import type { AnyRun } from './context.js';
import { inWorkspace } from './stored-files.js';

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

/** A member's model files, by the kernel that each stands in for and `suffix`. */
export function memberFiles(
  run: AnyRun,
  member: StoredMember,
  suffix = '',
): Record<string, StoredFile> {
  return Object.fromEntries(
    Object.entries(member).map(([kernel, network]) => [kernel + suffix, inWorkspace(run, network)]),
  );
}

/** All model files, as `elastic-0`, `inelastic-0` if that is learned, `elastic-1` and so on. */
export function ensembleFiles(
  run: AnyRun,
  members: readonly StoredMember[],
): Record<string, StoredFile> {
  return Object.assign(
    {},
    ...members.map((member, index) => memberFiles(run, member, `-${index}`)),
  );
}

export function networkPath(run: AnyRun, network: StoredNetwork): string {
  return join(run.folder, inWorkspace(run, network).path);
}
