import { InputError } from '@ektlab/base';
import type { GridNodes } from '@ektlab/grids';
import { causeOf, withHdf5, type Hdf5File } from '@ektlab/io';
import { INTERPOLATIONS, SCREENINGS, type LabelledState } from '@ektlab/kernels';
import { z } from 'zod';
import { readGridAxes } from './grid-axes.js';
import { checksumOf, SHARD_FORMAT, SPLITS, type ShardHeader } from './format.js';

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
  seed: z.number(),
  family: z.string(),
  split: z.enum(SPLITS),
});

const ROWS = ['f', 'dfdt_elastic', 'dfdt_inelastic'];

function assertKnownFormat(file: Hdf5File, { format, version }: Record<string, unknown>): void {
  const { path } = file;
  if (format === SHARD_FORMAT.format && version === SHARD_FORMAT.version) return;
  if (format === SHARD_FORMAT.format && Number(version) > SHARD_FORMAT.version) {
    throw new InputError(
      `${path} is a shard of version ${version}, and this ektlab reads version ` +
        `${SHARD_FORMAT.version}. Update ektlab.`,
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
    const { seed, family, split, ...physics } = parsed.data;
    const grid = readGridAxes(file);
    const count = file.shape('checksum')?.[0] ?? 0;
    const misfit = ROWS.find((name) => file.shape(name)?.join() !== [count, ...grid.shape].join());
    if (misfit) throw new Error(`its dataset ${misfit} does not fit its grid`);
    return { grid, physics, seed, family, split, count };
  });
}

/** The rows from `start` up to `end`. With `verify`, each is held against its checksum. */
export function readRows(
  file: Hdf5File,
  start: number,
  end: number,
  verify: boolean,
): LabelledState[] {
  return inShard(file.path, () => {
    const columns = ROWS.map((name) => file.read(name, start, end));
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
