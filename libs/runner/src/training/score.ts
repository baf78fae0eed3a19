// A family with data of its own measures its models on the data's validation split.
import { mapInPool, type JobContext } from '@ektlab/jobs';
import { loadModel, ownDataOf, type Score } from '@ektlab/surrogates';
import type { StoredMember, StoredShard } from '@ektlab/workspace';
import { sort } from 'd3-array';
import { jobKind, runCached } from '../run/cached-job.js';
import type { RunContext } from '../run/context.js';
import { memberFiles } from '../run/members.js';

const HELD_OUT = 'held-out-';

/** The job's files are the model, as `elastic`, and those of `heldOutFiles`. */
async function score(input: { evolutions?: number }, { files }: JobContext): Promise<Score> {
  const model = await loadModel(files.elastic);
  return ownDataOf(model.family).score(model, heldOutPaths(files), input.evolutions);
}

export const scoreJob = jobKind('score', ['surrogates', 'closure', 'transport'], score);

export function heldOutFiles(shards: readonly StoredShard[]): Record<string, StoredShard> {
  const heldOut = shards.filter(({ split }) => split === 'validation');
  return Object.fromEntries(heldOut.map((shard, at) => [HELD_OUT + at, shard]));
}

/** Those shards among a job's files, in their order. */
export function heldOutPaths(files: JobContext['files']): string[] {
  const names = Object.keys(files).filter((name) => name.startsWith(HELD_OUT));
  return names.map((_, at) => files[HELD_OUT + at]);
}

/** The members with their errors, the best first: `transport` runs that one. */
export async function rankMembers(
  run: RunContext,
  members: readonly StoredMember[],
  shards: readonly StoredShard[],
  onProgress?: (fraction: number) => void,
): Promise<{ member: StoredMember; error: number }[]> {
  async function scored(member: StoredMember): Promise<{ member: StoredMember; error: number }> {
    const files = { ...memberFiles(run, member), ...heldOutFiles(shards) };
    return { member, error: (await runCached(run, scoreJob, {}, files)).value.evolutionError };
  }
  return sort(await mapInPool(run, members, scored, onProgress), ({ error }) => error);
}
