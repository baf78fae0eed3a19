import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom, dot } from '@ektlab/base';
import { openShards } from '@ektlab/datasets';
import {
  angularMean,
  equilibriumOf,
  flavoursOf,
  mapSpecies,
  quarkShare,
  type Grid,
} from '@ektlab/grids';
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
  return mean > 0 ? energies.map((energy) => energy / mean - 1) : [];
}

/** A sample for each species. */
function describeState(grid: Grid, state: LabelledState, index: number): Sample[] {
  const { f } = state;
  const weighted = (values: Float64Array, sign: number): number[][] =>
    mapSpecies(grid, values, (own, part) =>
      Array.from(angularMean(own, part), (mean, i) => sign * own.p[i] ** 3 * mean),
    );
  const equilibrium = equilibriumOf(grid, f);
  const excess = f.map((value, node) => value - equilibrium[node]);
  const [elastic, inelastic] = [weighted(state.elastic, -1), weighted(state.inelastic, -1)];
  const angular = grid.symmetry === 'isotropic' ? [] : mapSpecies(grid, f, angularMap);
  return weighted(excess, 1).map((deviation, species) => ({
    index,
    quarkShare: flavoursOf(grid.plasma) ? quarkShare(grid, f) : undefined,
    deviation,
    elastic: elastic[species],
    inelastic: inelastic[species],
    angular: angular.at(species),
  }));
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
async function readSample({ index, path, row }: Place): Promise<{ grid: Grid; species: Sample[] }> {
  const states = await openShards([path]);
  try {
    const [state] = states.read(row, row + 1);
    return { grid: states.grid, species: describeState(states.grid, state, index) };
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
    const { p, cosTheta, phi, plasma } = read[0].grid;
    const [samples, quarks] = plasma.species.map((_, at) => read.map(({ species }) => species[at]));
    return { ...family, p: [...p], cosTheta: [...cosTheta], phi: [...phi], samples, quarks };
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
