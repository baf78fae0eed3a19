import { mapInPool } from '@ektlab/jobs';
import type { StoredNetwork, StoredShard } from '@ektlab/workspace';
import { sum } from 'd3-array';
import type { RunContext } from '../../run/context.js';
import type { Progress } from '../../run/stage.js';
import { memberInput, trainMemberNetwork } from '../../training/member-training.js';
import type { Ranking } from './ranking.js';

/** A kernel is given up once this many trainings for each member have not filled the ensemble. */
const MOST_TRIES_PER_MEMBER = 2;

/** The networks of one kernel so far. */
interface KernelMembers {
  readonly ranking: Ranking;
  readonly networks: StoredNetwork[];
  /** How many ranks have been trained, whether or not they gave a network. */
  tried: number;
}

/** One training: the trial at `rank` of a kernel's ranking, for the members' epochs. */
interface Attempt {
  readonly kernel: KernelMembers;
  readonly rank: number;
}

/** As many of the kernel's next ranks as it lacks networks. */
function nextAttempts(kernel: KernelMembers, members: number): Attempt[] {
  const { ranking, networks, tried } = kernel;
  const missing = members - networks.length;
  if (missing > 0 && tried >= MOST_TRIES_PER_MEMBER * members) {
    throw new Error(
      `${tried - networks.length} of ${tried} members of the ${ranking.search.name} kernel failed in training. ` +
        'The dashboard shows why; try lower learning rates in search.space.',
    );
  }
  kernel.tried += missing;
  return Array.from({ length: missing }, (_, k) => ({ kernel, rank: tried + k }));
}

/** Gives nothing if it fails. With fewer trials than members, the ranking repeats with other seeds. */
async function train(
  run: RunContext,
  { kernel, rank }: Attempt,
  shards: readonly StoredShard[],
  onEpoch: (epoch: number) => void,
): Promise<StoredNetwork | undefined> {
  const { search, trials, memberStudy: study } = kernel.ranking;
  const source = trials[rank % trials.length];
  const repeat = Math.floor(rank / trials.length);
  const input = memberInput(search, source, { repeat, epochs: run.experiment.ensemble.epochs });
  const identity = { searchTrial: source.number, repeat };
  const file = await trainMemberNetwork(run, {
    study,
    source,
    identity,
    input,
    data: [shards],
    onEpoch,
  });
  return file && { ...file, settings: input.configuration };
}

/** Each ranking's networks, best first. One that diverges gives its place to the next best. */
export async function trainMembers(
  run: RunContext,
  rankings: readonly Ranking[],
  shards: readonly StoredShard[],
  progress: Progress,
): Promise<StoredNetwork[][]> {
  const { members, epochs } = run.experiment.ensemble;
  const kernels = rankings.map((ranking): KernelMembers => ({ ranking, networks: [], tried: 0 }));
  const total = members * kernels.length;
  const reached = new Map<Attempt, number>();
  function report(attempt: Attempt, epoch: number): void {
    const done = sum(reached.set(attempt, epoch).values()) / epochs;
    progress(done, total, `${Math.floor(done)} of ${total} networks`);
  }

  while (kernels.some(({ networks }) => networks.length < members)) {
    const attempts = kernels.flatMap((kernel) => nextAttempts(kernel, members));
    const trained = await mapInPool(run, attempts, async (attempt) => {
      const network = await train(run, attempt, shards, (epoch) => report(attempt, epoch));
      report(attempt, network ? epochs : 0);
      return network;
    });
    // In the order of the ranks, not that in which the workers finished.
    for (const [index, network] of trained.entries()) {
      if (network) attempts[index].kernel.networks.push(network);
    }
  }
  return kernels.map(({ networks }) => networks);
}
