// A round for a family that learns from single states: the members evolve the starts, and the solver
// labels the snapshots on which they disagree.
import { createRandom, deriveSeed } from '@ektlab/base';
import { labellingOf } from '@ektlab/datasets';
import { gridFromNodes } from '@ektlab/grids';
import { mapInPool } from '@ektlab/jobs';
import { familyNamed, loadModel, stateDistance } from '@ektlab/surrogates';
import { fingerprintOf, type StoredNetwork } from '@ektlab/workspace';
import { groups, range } from 'd3-array';
import type { InitialCondition } from '../../evolutions/observation.js';
import { runCached } from '../../run/cached-job.js';
import { ensembleFiles, networkPath } from '../../run/members.js';
import { domainOf } from '../../schema/domain.js';
import { exploreJob, labelPicksJob } from './job.js';
import { pickAtRandom, pickUncertain, type Distance } from './pick.js';
import type { Labelled, RefinedShard, Round, Snapshot } from './round.js';

/** About a second of labelling on any grid. */
const NODES_PER_SHARD = 400_000;

async function explore({ run, number, members, starts, during }: Round): Promise<Snapshot[]> {
  const models = ensembleFiles(run, members);
  const { engine } = run.experiment.model;

  async function snapshotsOf(start: InitialCondition, index: number): Promise<Snapshot[]> {
    const input = { start, members: members.length, leader: index % members.length, engine };
    const { value, files } = await runCached(run, exploreJob, input, models);
    const evolution = (number - 1) * starts.length + index;
    const place = { grid: start.grid, file: files[0], evolution };
    return value.map((candidate, snapshot) => ({ ...candidate, ...place, snapshot }));
  }
  return (await mapInPool(run, starts, snapshotsOf, during('exploring'))).flat();
}

async function pick(
  { run, refine, members, count, earlier }: Round,
  pool: readonly Snapshot[],
): Promise<Snapshot[]> {
  if (refine.strategy === 'random') {
    const random = createRandom(run.experiment.seed, 'refine', 'picks', earlier.length);
    return pickAtRandom(pool, count, random);
  }
  const { range } = await loadModel(networkPath(run, members[0].elastic));
  const distance: Distance = (a, b) => stateDistance(range, a.description, b.description);
  return pickUncertain(pool, count, earlier, distance, refine.dwellPower);
}

/** The picks of each shard, which lie on one grid. */
function byShard(picks: readonly Snapshot[]): Snapshot[][] {
  return groups(picks, ({ grid }) => fingerprintOf(grid)).flatMap(([, group]) => {
    const size = Math.ceil(NODES_PER_SHARD / gridFromNodes(group[0].grid).size);
    return range(0, group.length, size).map((first) => group.slice(first, first + size));
  });
}

/** Ray networks learn from an expansion's own grid, unblurred. */
async function label(
  { run, number, members }: Round,
  group: readonly Snapshot[],
  index: number,
): Promise<RefinedShard> {
  const { experiment } = run;
  const usual = labellingOf(experiment.data, domainOf(experiment));
  const networks: StoredNetwork[] = members.flatMap(Object.values);
  const anyGrid = networks.every(({ settings }) => familyNamed(settings.family).anyGrid);
  const [{ grid }] = group;
  const ownGrid = anyGrid && fingerprintOf(grid) !== fingerprintOf(usual.grid);
  const labelling = ownGrid ? { grid, physics: usual.physics, events: usual.events } : usual;
  const seed = deriveSeed(experiment.seed, 'refine', number, index);
  const plan = { ...labelling, name: 'refine', split: 'train' as const, seed };
  const picks = group.map(({ file, snapshot, evolution, t }) => ({
    file: file.hash,
    snapshot,
    evolution,
    t,
  }));
  const explored = Object.fromEntries(group.map(({ file }) => [file.hash, file]));
  const { files } = await runCached(run, labelPicksJob, { plan, grid, picks }, explored);
  const gridKey = fingerprintOf(plan.grid);
  return { ...files[0], family: plan.name, split: plan.split, samples: group.length, gridKey };
}

export async function labelSnapshots(round: Round): Promise<Labelled> {
  const picks = await pick(round, await explore(round));
  const labelGroup = (group: Snapshot[], index: number): Promise<RefinedShard> =>
    label(round, group, index);
  const shards = await mapInPool(round.run, byShard(picks), labelGroup, round.during('labelling'));
  return { picks, shards };
}
