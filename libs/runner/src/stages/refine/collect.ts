import { createRandom, deriveSeed } from '@ektlab/base';
import { labellingOf } from '@ektlab/datasets';
import { gridFromNodes, type GridNodes } from '@ektlab/grids';
import { mapInPool } from '@ektlab/jobs';
import { familyNamed, loadModel, stateDistance } from '@ektlab/surrogates';
import {
  EVOLUTIONS_FOLDER,
  fingerprintOf,
  SHARDS_FOLDER,
  type StoredFile,
  type StoredMember,
  type StoredShard,
} from '@ektlab/workspace';
import type { InitialCondition } from '../../evolutions/observation.js';
import { runCached } from '../../run/cached-job.js';
import type { RunContext } from '../../run/context.js';
import { ensembleFiles, networkPath } from '../../run/members.js';
import { domainOf } from '../../schema/domain.js';
import type { RefineConfig } from '../../schema/refine.js';
import type { Candidate } from './candidate.js';
import { exploreJob, labelPicksJob } from './job.js';
import { pickAtRandom, pickUncertain } from './pick.js';

/** A candidate, and where its state lies. */
export interface Snapshot extends Candidate {
  readonly grid: GridNodes;
  readonly file: StoredFile;
  readonly snapshot: number;
  readonly evolution: number;
}

/** A shard of picked states. Shards with the same `gridKey` lie on the same grid. */
export interface RefinedShard extends StoredShard {
  readonly gridKey: string;
}

/** About a second of labelling on any grid. */
const NODES_PER_SHARD = 400_000;

export async function exploreStarts(
  run: RunContext,
  starts: readonly InitialCondition[],
  members: readonly StoredMember[],
  round: number,
  onProgress: (fraction: number) => void,
): Promise<Snapshot[]> {
  const files = ensembleFiles(run, members);
  const found = await mapInPool(
    run,
    starts,
    async (start, index) => {
      const input = {
        start,
        members: members.length,
        leader: index % members.length,
        engine: run.experiment.model.engine,
      };
      const result = await runCached(run, {
        kind: exploreJob,
        input,
        files,
        folder: EVOLUTIONS_FOLDER,
      });
      const evolution = (round - 1) * starts.length + index;
      return result.value.map((candidate, snapshot) => ({
        ...candidate,
        grid: start.grid,
        file: result.files[0],
        snapshot,
        evolution,
      }));
    },
    onProgress,
  );
  return found.flat();
}

export async function pickSnapshots(
  run: RunContext,
  { strategy, dwellPower }: RefineConfig,
  choice: {
    pool: readonly Snapshot[];
    count: number;
    earlier: readonly Snapshot[];
    member: StoredMember;
  },
): Promise<Snapshot[]> {
  const { pool, count, earlier, member } = choice;
  if (strategy === 'random')
    return pickAtRandom(
      pool,
      count,
      createRandom(run.experiment.seed, 'refine', 'picks', earlier.length),
    );
  const { range } = await loadModel(networkPath(run, member.elastic));
  return pickUncertain(
    pool,
    count,
    earlier,
    (a, b) => stateDistance(range, a.description, b.description),
    dwellPower,
  );
}

function groupsOf(picks: readonly Snapshot[]): Snapshot[][] {
  const byGrid = new Map<string, Snapshot[]>();
  for (const pick of picks) {
    const key = fingerprintOf(pick.grid);
    byGrid.set(key, [...(byGrid.get(key) ?? []), pick]);
  }
  return [...byGrid.values()].flatMap((group) => {
    const size = Math.ceil(NODES_PER_SHARD / gridFromNodes(group[0].grid).size);
    return Array.from({ length: Math.ceil(group.length / size) }, (_, k) =>
      group.slice(k * size, (k + 1) * size),
    );
  });
}

/** Labels the picks with the solver. Ray networks learn from an expansion's own grid, unblurred. */
export function labelSnapshots(
  run: RunContext,
  picks: readonly Snapshot[],
  members: readonly StoredMember[],
  round: number,
  onProgress: (fraction: number) => void,
): Promise<RefinedShard[]> {
  const { experiment } = run;
  const usual = labellingOf(experiment.data, domainOf(experiment));
  const anyGrid = members.every((member) =>
    [member.elastic, member.inelastic].every(
      (network) => !network || familyNamed(network.settings.family).anyGrid,
    ),
  );
  return mapInPool(
    run,
    groupsOf(picks),
    async (group, index) => {
      const [{ grid }] = group;
      const ownGrid = anyGrid && fingerprintOf(grid) !== fingerprintOf(usual.grid);
      const labelling = ownGrid ? { grid, physics: usual.physics, events: usual.events } : usual;
      const plan = {
        ...labelling,
        name: 'refine',
        split: 'train' as const,
        seed: deriveSeed(experiment.seed, 'refine', round, index),
      };
      const { files } = await runCached(run, {
        kind: labelPicksJob,
        input: {
          plan,
          grid,
          picks: group.map(({ file, snapshot, evolution, t }) => ({
            file: file.hash,
            snapshot,
            evolution,
            t,
          })),
        },
        files: Object.fromEntries(group.map(({ file }) => [file.hash, file])),
        folder: SHARDS_FOLDER,
      });
      return {
        ...files[0],
        family: plan.name,
        split: plan.split,
        samples: group.length,
        gridKey: fingerprintOf(plan.grid),
      };
    },
    onProgress,
  );
}
