import { deriveSeed, mapValues } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import type { StoredMember, StoredShard } from '@ektlab/workspace';
import { cross, groups } from 'd3-array';
import { inWorkspace } from '../../run/stored-files.js';
import { targetsOf } from '../../schema/domain.js';
import type { RefineConfig } from '../../schema/refine.js';
import { trainMemberNetwork } from '../../training/member-training.js';
import type { Training } from '../../training/run-training.js';
import { openStudy } from '../../trials/open-studies.js';
import { trainingSamples, type RefinedShard, type Round } from './round.js';

/** More would only have the networks learn the labels' noise by heart. */
const MOST_REPEATS = 30;

/** The old data, then a set for each grid of the new, repeated so that a few samples are heard. */
export function dataOf(
  { share }: RefineConfig,
  shards: readonly StoredShard[],
  refined: readonly RefinedShard[],
): Training['data'] {
  const wanted = ((share / (1 - share)) * trainingSamples(shards)) / trainingSamples(refined);
  const repeats = Math.min(Math.max(Math.round(wanted), 1), MOST_REPEATS);
  const sets = groups(refined, ({ gridKey }) => gridKey);
  return [shards, ...sets.map(([, set]) => Array.from({ length: repeats }, () => set).flat())];
}

/** Trains every member on from its present weights. One that fails keeps those. */
export async function retrain(
  { run, refine, number: round, members, during }: Round,
  data: Training['data'],
): Promise<{ members: StoredMember[]; studies: number[] }> {
  const { epochs, learningRateFactor } = refine;
  const hashes = data.map((set) => set.map(({ hash }) => hash));
  const definition = { members, epochs, learningRateFactor, data: hashes };
  const studies = mapValues(members[0], (_, target) =>
    openStudy(run, 'refine', `${target}-round-${round}`, definition),
  );
  const trained = members.map((networks) => mapValues(networks, (network) => network));
  await mapInPool(
    run,
    cross(targetsOf(run.experiment), members.keys()),
    async ([target, member], _, advance) => {
      const initial = trained[member][target];
      // Pruning starts over from dense weights, which a few epochs cannot make up for.
      const pruning = initial.settings.pruning === 'none' ? 'none' : 'constant';
      const learningRate = initial.settings.learningRate * learningRateFactor;
      const file = await trainMemberNetwork(run, {
        study: studies[target],
        identity: { member },
        input: {
          target,
          configuration: { ...initial.settings, learningRate, pruning },
          epochs,
          seed: deriveSeed(run.experiment.seed, 'refine', target, round, member),
          keep: true,
        },
        data,
        initial: inWorkspace(run, initial),
        advance,
      });
      trained[member][target] = { ...initial, ...file };
    },
    during('training'),
  );
  return { members: trained, studies: Object.values(studies).map(({ id }) => id) };
}
