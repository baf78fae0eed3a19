import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom, dot } from '@ektlab/base';
import { openShards } from '@ektlab/datasets';
import { angularMean, equilibriumOf, type Grid } from '@ektlab/grids';
import type { LabelledState } from '@ektlab/kernels';
import { FAMILIES, familyNamed, type OwnData } from '@ektlab/surrogates';
import type { ExperimentSummary, StoredShard, Workspace } from '@ektlab/workspace';
import { sort, sum, groups } from 'd3-array';
import { z } from 'zod';
import type { FamilySamples, Sample, Samples } from '../protocol/resources.js';

const SAMPLES_PER_FAMILY = 5;

const modelSchema = z.object({ model: z.object({ family: z.string() }) });

function angularMap(grid: Grid, f: Float64Array): number[] {
  const energies = Array.from(grid.rayShare, (_, ray) =>
    grid.p.reduce((total, p, i) => total + p * grid.radialVolume[i] * f[i * grid.rays + ray], 0),
  );
  const mean = dot(energies, grid.rayShare);
  return energies.map((energy) => energy / mean - 1);
}

function describeSample(grid: Grid, state: LabelledState, index: number): Sample {
  const { f, elastic, inelastic } = state;
  const weighted = (values: Float64Array, sign: number): number[] =>
    Array.from(angularMean(grid, values), (mean, i) => sign * grid.p[i] ** 3 * mean);
  const equilibrium = equilibriumOf(grid, f);
  const excess = f.map((value, node) => value - equilibrium[node]);
  return {
    index,
    deviation: weighted(excess, 1),
    elastic: weighted(elastic, -1),
    inelastic: weighted(inelastic, -1),
    angular: grid.symmetry === 'isotropic' ? undefined : angularMap(grid, f),
  };
}

function samplesIn(shards: readonly StoredShard[]): number {
  return sum(shards, ({ samples }) => samples);
}

interface Place {
  readonly index: number;
  readonly path: string;
  readonly row: number;
}

function placeOf(folder: string, shards: readonly StoredShard[], index: number): Place {
  let [shard, row] = [0, index];
  while (row >= shards[shard].samples) row -= shards[shard++].samples;
  const { path } = shards[shard];
  if (!existsSync(join(folder, path))) {
    throw new Error(`The shard ${path} is missing. Run the experiment again to remake it.`);
  }
  return { index, path: join(folder, path), row };
}

/** Each sample's shard is opened alone, since a family may have hundreds. */
async function readSample({ index, path, row }: Place): Promise<{ grid: Grid; sample: Sample }> {
  const states = await openShards([path]);
  try {
    const [state] = states.read(row, row + 1);
    return { grid: states.grid, sample: describeSample(states.grid, state, index) };
  } finally {
    states.close();
  }
}

async function readFamily(
  folder: string,
  name: string,
  shards: readonly StoredShard[],
  { page, ownData }: { page: number; ownData?: OwnData },
): Promise<FamilySamples> {
  const [train, validation] = ['train', 'validation'].map((wanted) =>
    samplesIn(shards.filter(({ split }) => split === wanted)),
  );
  const random = createRandom(name, page);
  const indices = new Set<number>();
  while (indices.size < Math.min(SAMPLES_PER_FAMILY, train + validation)) {
    indices.add(random.integer(0, train + validation - 1));
  }
  const family = { name, train, validation, p: [], cosTheta: [], phi: [], samples: [] };
  try {
    const places = sort(indices).map((at) => placeOf(folder, shards, at));
    if (ownData) {
      const own = places.map(async ({ index, path, row }) => ({
        index,
        ...(await ownData.preview(path, row)),
      }));
      return { ...family, own: await Promise.all(own) };
    }
    const read = await Promise.all(places.map(readSample));
    if (!read.length) return family;
    const { p, cosTheta, phi } = read[0].grid;
    const samples = read.map(({ sample }) => sample);
    return { ...family, p: [...p], cosTheta: [...cosTheta], phi: [...phi], samples };
  } catch (error) {
    return { ...family, error: error instanceof Error ? error.message : String(error) };
  }
}

/** A few random samples of each family. The same page always holds the same ones. */
export function readSamples(
  workspace: Workspace,
  { name: experiment, config }: ExperimentSummary,
  page: number,
): Promise<Samples> {
  const shards = workspace.shards(experiment);
  const surrogate = FAMILIES.find(
    (name) => name === modelSchema.safeParse(config).data?.model.family,
  );
  const ownData = surrogate === undefined ? undefined : familyNamed(surrogate).ownData;
  return Promise.all(
    groups(shards, ({ family }) => family)
      .filter(([, own]) => samplesIn(own) > 0)
      .map(([name, own]) => readFamily(workspace.folder, name, own, { page, ownData })),
  );
}
