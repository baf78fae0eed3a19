// A round for a family that learns from whole evolutions: the solver runs those starts on which the
// members end furthest apart.
import { createRandom, deriveSeed, shuffled } from '@ektlab/base';
import { mapInPool } from '@ektlab/jobs';
import type { InitialCondition } from '../../evolutions/observation.js';
import { runCached } from '../../run/cached-job.js';
import { ensembleFiles } from '../../run/members.js';
import { domainOf } from '../../schema/domain.js';
import { solveStartJob, spreadJob } from './job.js';
import type { Labelled, RefinedShard, Round } from './round.js';

/** The starts, those that promise most first. */
async function rank({ run, refine, members, starts, during }: Round): Promise<InitialCondition[]> {
  if (refine.strategy === 'random')
    return shuffled(starts, createRandom(run.experiment.seed, 'refine', 'picks'));
  const files = ensembleFiles(run, members);
  const spreads = await mapInPool(
    run,
    starts,
    async (start) => ({ start, ...(await runCached(run, spreadJob, { start }, files)) }),
    during('exploring'),
  );
  return spreads.sort((a, b) => b.value - a.value).map(({ start }) => start);
}

export async function labelEvolutions(round: Round): Promise<Labelled> {
  const { run, number, count, during } = round;
  const { model, data, seed } = run.experiment;
  const domain = { ...domainOf(run.experiment), seed: deriveSeed(seed, 'refine', number) };

  async function solve(start: InitialCondition): Promise<RefinedShard> {
    const input = { family: model.family, start, data, domain };
    const { value, files } = await runCached(run, solveStartJob, input);
    return { ...files[0], family: 'refine', split: 'train', samples: value, gridKey: '' };
  }

  // An evolution gives a label for each time but the first.
  let labels = 0;
  const picked = (await rank(round)).filter(
    ({ times }, at) => (labels += times.length - 1) <= count || at === 0,
  );
  return { picks: [], shards: await mapInPool(run, picked, solve, during('labelling')) };
}
