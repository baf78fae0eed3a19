import { deriveSeed } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import { fingerprintOf, type StoredMember, type StoredShard } from '@ektlab/workspace';
import { groups } from 'd3-array';
import { pairByRank } from '../../run/members.js';
import { inWorkspace } from '../../run/stored-files.js';
import { targetsOf } from '../../schema/domain.js';
import type { RefineConfig } from '../../schema/refine.js';
import { trainMemberNetwork } from '../../training/member-training.js';
import type { Training } from '../../training/run-training.js';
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
  const definition = {
    members,
    epochs,
    learningRateFactor,
    data: data.map((set) => set.map(({ hash }) => hash)),
  };
  const kernels = targetsOf(run.experiment).map((target) => ({
    target,
    study: run.store.openStudy({
      experimentId: run.experimentId,
      stage: 'refine',
      name: `${target}-round-${round}`,
      objectives: ['loss'],
      definition,
      fingerprint: fingerprintOf(definition),
    }),
  }));

  const places = kernels.flatMap((kernel) =>
    members.flatMap((networks, member) => {
      const initial = networks[kernel.target];
      return initial ? [{ ...kernel, member, initial }] : [];
    }),
  );
  const trained = await mapInPool(
    run,
    places,
    async ({ target, study, member, initial }, _, advance) => {
      // Pruning starts over from dense weights, which a few epochs cannot make up for.
      const pruning = initial.settings.pruning === 'none' ? 'none' : 'constant';
      const learningRate = initial.settings.learningRate * learningRateFactor;
      const file = await trainMemberNetwork(run, {
        study,
        identity: { member },
        source: { params: {}, distributions: {} },
        input: {
          target,
          configuration: { ...initial.settings, learningRate, pruning },
          epochs,
          seed: deriveSeed(run.experiment.seed, 'refine', target, round, member),
          keep: true,
        },
        data,
        initial: inWorkspace(run, initial),
        onEpoch: (epoch) => advance(epoch / epochs),
      });
      return { ...initial, ...file };
    },
    during('training'),
  );
  return {
    members: pairByRank(
      kernels.map(({ target }) => trained.filter((_, index) => places[index].target === target)),
    ),
    studies: kernels.map(({ study }) => study.id),
  };
}
