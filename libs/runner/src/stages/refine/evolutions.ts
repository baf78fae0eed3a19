// A round for a family that learns from whole evolutions: the solver runs those starts on which the
// members end furthest apart.
import { join } from 'node:path';
import { createRandom, deriveSeed, shuffled } from '@ektlab/base';
import type { DataDomain } from '@ektlab/datasets';
import { evolveEnsemble, jackknife } from '@ektlab/evolution';
import { gridFromNodes, moments, type MomentName } from '@ektlab/grids';
import { mapInPool, type JobContext } from '@ektlab/jobs';
import { loadMember, ownDataOf, type FamilyName } from '@ektlab/surrogates';
import { EVOLUTIONS_FOLDER, SHARDS_FOLDER, type StoredMember } from '@ektlab/workspace';
import type { InitialCondition } from '../../evolutions/observation.js';
import { runCached } from '../../run/cached-job.js';
import type { RunContext } from '../../run/context.js';
import { ensembleFiles } from '../../run/members.js';
import { domainOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';
import type { RefineConfig } from '../../schema/refine.js';
import type { RefinedShard } from './collect.js';

/** Each moment, and the one that its spread is measured against. */
const SCALES: readonly (readonly [MomentName, MomentName])[] = [
  ['number', 'number'],
  ['energy', 'energy'],
  ['pxx', 'energy'],
  ['pzz', 'energy'],
];

/** The widest spread of the members, whose models are the job's files, along one evolution. */
async function spread(
  { start }: { start: InitialCondition },
  { files }: JobContext,
): Promise<number> {
  const grid = gridFromNodes(start.grid);
  const kernels = await Promise.all(
    Object.values(files).map((elastic) => loadMember({ elastic }, { grid })),
  );
  try {
    const expansion = start.expansion ? 'bjorken' : undefined;
    const { members } = await evolveEnsemble(kernels, start.f, { times: start.times, expansion });
    const spreads = start.times.flatMap((_, at) => {
      const all = members.map((frames) => moments(frames[at].grid, frames[at].f));
      return SCALES.map(
        ([name, scale]) => jackknife(all.map((own) => own[name])).error / all[0][scale],
      );
    });
    return Math.max(...spreads);
  } finally {
    for (const kernel of kernels) await kernel.close();
  }
}

interface SolveInput {
  readonly stem: string;
  readonly family: FamilyName;
  readonly start: InitialCondition;
  readonly data: Experiment['data'];
  readonly domain: DataDomain;
}

function solveStart(
  { stem, family, start, data, domain }: SolveInput,
  { outputFolder }: JobContext,
): Promise<number> {
  const path = join(outputFolder, `refine-train-${stem}.h5`);
  return ownDataOf(family).label(
    [{ ...start, grid: gridFromNodes(start.grid) }],
    data,
    domain,
    path,
  );
}

export const spreadJob = {
  name: 'spread',
  dependsOn: ['states', 'surrogates'],
  perform: spread,
} as const;
export const solveStartJob = {
  name: 'solveStart',
  dependsOn: ['states', 'steppers', 'solver'],
  perform: solveStart,
} as const;

/** The starts that promise most, as many as give `count` labels: one for each time but the first. */
export async function pickStarts(
  run: RunContext,
  { strategy }: RefineConfig,
  {
    starts,
    members,
    count,
  }: { starts: readonly InitialCondition[]; members: readonly StoredMember[]; count: number },
  onProgress: (fraction: number) => void,
): Promise<InitialCondition[]> {
  const files = ensembleFiles(run, members);
  const spreadOf = async (
    start: InitialCondition,
  ): Promise<{ start: InitialCondition; value: number }> => ({
    start,
    ...(await runCached(run, {
      kind: spreadJob,
      input: { start },
      files,
      folder: EVOLUTIONS_FOLDER,
    })),
  });
  const ranked =
    strategy === 'random'
      ? shuffled(starts, createRandom(run.experiment.seed, 'refine', 'picks'))
      : (await mapInPool(run, starts, spreadOf, onProgress))
          .sort((a, b) => b.value - a.value)
          .map(({ start }) => start);
  let labels = 0;
  return ranked.filter(({ times }, at) => (labels += times.length - 1) <= count || at === 0);
}

export function solveStarts(
  run: RunContext,
  starts: readonly InitialCondition[],
  round: number,
  onProgress: (fraction: number) => void,
): Promise<RefinedShard[]> {
  const { model, data, seed } = run.experiment;
  const domain = { ...domainOf(run.experiment), seed: deriveSeed(seed, 'refine', round) };
  return mapInPool(
    run,
    starts,
    async (start) => {
      const input = { family: model.family, start, data, domain };
      const { value, files } = await runCached(run, {
        kind: solveStartJob,
        input,
        folder: SHARDS_FOLDER,
      });
      return {
        ...files[0],
        family: 'refine',
        split: 'train' as const,
        samples: value,
        gridKey: '',
      };
    },
    onProgress,
  );
}
