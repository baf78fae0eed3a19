import { InputError } from '@ektlab/base';
import { flavoursOption, plasmaOf, type GridNodes, type Plasma } from '@ektlab/grids';
import { causeOf, withHdf5, type Hdf5File } from '@ektlab/io';
import { INTERPOLATIONS, SCREENINGS, type LabelledState } from '@ektlab/kernels';
import { z } from 'zod';
import { readGridAxes } from './grid-axes.js';
import { checksumOf, SHARD_FORMAT, SHARD_VERSIONS, SPLITS, type ShardHeader } from './format.js';
import { COLUMNS, datasetsOf, joinSpecies } from './species.js';

/** A shard that is missing, cut short or altered. Its plan makes it again. */
export class DamagedShardError extends Error {
  override readonly name = 'DamagedShardError';

  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    const reason = cause instanceof Error ? (cause.cause ?? cause) : cause;
    super(`The shard ${path} is damaged (${causeOf(reason)}). Delete it and generate it again.`, {
      cause,
    });
  }
}

/** Does `work` on a shard, and takes any fault for damage. */
export function inShard<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new DamagedShardError(path, error);
  }
}

const attributesSchema = z.object({
  lambda: z.number(),
  screening: z.enum(SCREENINGS),
  interpolation: z.enum(INTERPOLATIONS),
  nf: flavoursOption.default(0),
  seed: z.number(),
  family: z.string(),
  split: z.enum(SPLITS),
});

function assertKnownFormat(file: Hdf5File, { format, version }: Record<string, unknown>): void {
  const { path } = file;
  const known: unknown[] = Object.values(SHARD_VERSIONS);
  if (format === SHARD_FORMAT && known.includes(version)) return;
  if (format === SHARD_FORMAT && Number(version) > SHARD_VERSIONS.withQuarks) {
    throw new InputError(
      `${path} is a shard of version ${version}, and this ektlab reads up to version ` +
        `${SHARD_VERSIONS.withQuarks}. Update ektlab.`,
    );
  }
  // HDF5 reports damaged attributes as absent.
  if (inShard(path, () => file.shape('checksum'))) {
    throw new DamagedShardError(path, 'its format and version cannot be read');
  }
  throw new InputError(
    `${path} is not an ektlab shard. Import your own pairs of f and kernel first.`,
  );
}

export function readHeader(file: Hdf5File): ShardHeader & { readonly count: number } {
  const attributes = inShard(file.path, () => file.attributes());
  assertKnownFormat(file, attributes);
  return inShard(file.path, () => {
    const parsed = attributesSchema.safeParse(attributes);
    if (!parsed.success) throw new Error(`its attribute ${parsed.error.issues[0].path} is wrong`);
    const { nf, seed, family, split, ...physics } = parsed.data;
    const grid = readGridAxes(file, plasmaOf(nf));
    const count = file.shape('checksum')?.[0] ?? 0;
    const misfit = COLUMNS.flatMap((column) => datasetsOf(column, grid.plasma)).find(
      (name) => file.shape(name)?.join() !== [count, ...grid.shape].join(),
    );
    if (misfit) throw new Error(`its dataset ${misfit} does not fit its grid`);
    return { grid, physics, seed, family, split, count };
  });
}

/** The whole states or rates of a column, from `start` up to `end`. */
function readColumn(
  file: Hdf5File,
  plasma: Plasma,
  column: string,
  start: number,
  end: number,
): Float64Array {
  const parts = datasetsOf(column, plasma).map((name) => file.read(name, start, end));
  return joinSpecies(parts, end - start);
}

/** Fills `target` with a column's rows from `start` up to `end`. One species needs no copy. */
export function readColumnInto(
  file: Hdf5File,
  plasma: Plasma,
  column: string,
  [start, end]: [number, number],
  target: Float32Array | Float64Array,
): void {
  if (plasma.species.length === 1) file.readInto(column, start, target);
  else target.set(readColumn(file, plasma, column, start, end));
}

/** The rows from `start` up to `end`. With `verify`, each is held against its checksum. */
export function readRows(
  file: Hdf5File,
  plasma: Plasma,
  start: number,
  end: number,
  verify: boolean,
): LabelledState[] {
  return inShard(file.path, () => {
    const columns = COLUMNS.map((column) => readColumn(file, plasma, column, start, end));
    const size = columns[0].length / (end - start);
    const checksums = verify ? file.read('checksum', start, end) : undefined;
    return Array.from({ length: end - start }, (_, row) => {
      const [f, elastic, inelastic] = columns.map((all) =>
        all.subarray(row * size, (row + 1) * size),
      );
      const state = { f, elastic, inelastic };
      if (checksums && checksums[row] !== checksumOf(state)) {
        throw new Error(`sample ${start + row} fails its checksum`);
      }
      return state;
    });
  });
}

/** The grid of a shard's samples and, if it was another, the one that they were labelled on. */
export function shardGrids(path: string): Promise<GridNodes[]> {
  return withHdf5(path, (file) => {
    const { labelGrid } = JSON.parse(String(file.attribute('provenance')));
    return [readHeader(file).grid.nodes, ...(labelGrid ? [labelGrid] : [])];
  });
}
