import { mapInPool } from '@ektlab/jobs';
import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import type { StoredNetwork, StoredShard } from '@ektlab/workspace';
import { range } from 'd3-array';
import type { RunContext } from '../../run/context.js';
import { pairByRank } from '../../run/members.js';
import type { Progress, Stage } from '../../run/stage.js';
import { trainJob } from '../../training/job.js';
import { memberInput, trainMemberNetwork } from '../../training/member-training.js';
import { rankMembers, scoreJob } from '../../training/score.js';
import { openStudy } from '../../trials/open-studies.js';
import { pickTrials } from './ranking.js';

/** A kernel is given up once this many trainings for each member have not filled the ensemble. */
const MOST_TRIES_PER_MEMBER = 2;

/** The search of one kernel, as the source of that kernel's networks. */
interface Kernel {
  readonly search: StudyRecord;
  /** The search's trials that may become members, best first. */
  readonly trials: readonly TrialRecord[];
  /** It records the training of the members. */
  readonly study: StudyRecord;
  /** By rank, as far as they have been tried. One that failed is undefined. */
  readonly networks: (StoredNetwork | undefined)[];
}

/** As many of the kernel's next ranks as it lacks networks. */
function nextRanks({ search, networks }: Kernel, members: number): number[] {
  const failed = networks.filter((network) => !network).length;
  const ranks = range(networks.length, members + failed);
  if (ranks.length === 0 || networks.length < MOST_TRIES_PER_MEMBER * members) return ranks;
  throw new Error(
    `${failed} of ${networks.length} members of the ${search.name} kernel failed in training. ` +
      'The dashboard shows why; try lower learning rates in search.space.',
  );
}

/** Fills each kernel's networks. One that diverges gives its place to the next best. */
async function trainMembers(
  run: RunContext,
  kernels: readonly Kernel[],
  shards: readonly StoredShard[],
  progress: Progress,
): Promise<void> {
  const { members, epochs } = run.experiment.ensemble;
  const total = members * kernels.length;
  const attempts = kernels.flatMap((kernel) =>
    nextRanks(kernel, members).map((rank) => ({ ...kernel, rank })),
  );
  if (attempts.length === 0) return;
  await mapInPool(
    run,
    attempts,
    async ({ search, trials, study, networks, rank }, _, advance) => {
      // With fewer trials than members, the ranking repeats with other seeds.
      const [source, repeat] = [trials[rank % trials.length], Math.floor(rank / trials.length)];
      const input = memberInput(search, source, { repeat, epochs });
      const identity = { searchTrial: source.number, repeat };
      const training = { study, source, identity, input, data: [shards], advance };
      const file = await trainMemberNetwork(run, training);
      networks[rank] = file && { ...file, settings: input.configuration };
    },
    (fraction) => {
      const done = total - (1 - fraction) * attempts.length;
      progress(done, total, `${Math.floor(done + 1e-9)} of ${total} networks`);
    },
  );
  await trainMembers(run, kernels, shards, progress);
}

/** Trains the best trials of each search again, for longer. */
export const ensembleStage: Stage<'ensemble'> = {
  name: 'ensemble',
  jobs: [trainJob, scoreJob],
  async step(run, { generate, search: { studies } }) {
    const { store, experimentId } = run;
    const { ensemble } = run.experiment;
    const searches = studies.flatMap((id) => store.study(id) ?? []);
    const kernels = searches.map((search): Kernel => ({
      search,
      // Members keep their study while the search and their epochs stay the same.
      study: openStudy(run, 'ensemble', search.name, {
        search: search.uuid,
        epochs: ensemble.epochs,
      }),
      trials: pickTrials(search, store.trials(search.id), ensemble),
      networks: [],
    }));
    const ids = kernels.map(({ study }) => study.id);
    store.retireStudies(experimentId, 'ensemble', ids);

    return {
      // Stored fingerprints are of these very keys.
      inputs: {
        count: ensemble.members,
        rosters: kernels.map(({ study, trials }) => [study.id, trials.map(({ number }) => number)]),
      },
      idleJobs: run.experiment.data.validationEvents ? [] : [scoreJob],
      async work(progress) {
        await trainMembers(run, kernels, generate.shards, progress);
        // An interrupted run may have begun members that have since lost their place.
        for (const id of ids) store.abandonTrials(id);
        const trained = kernels.map(({ networks }) => networks.flatMap((each) => each ?? []));
        const members = pairByRank(trained);
        if (!run.experiment.data.validationEvents) return { members };
        const ranked = await rankMembers(run, members, generate.shards);
        return { members: ranked.map(({ member }) => member) };
      },
    };
  },
};
