import { flavoursOf, speciesParts } from '@ektlab/grids';
import { sizeOf, writeHdf5 } from '@ektlab/io';
import {
  checksumOf,
  SHARD_FORMAT,
  SHARD_VERSIONS,
  type Sample,
  type ShardHeader,
} from './format.js';
import { COLUMNS, datasetsOf } from './species.js';

/**
 * Writes an immutable shard. f keeps float64, since a small f − f_eq would lose its digits in
 * float32; the rates vanish with it and do not. `provenance` says how the samples were made.
 */
export async function writeShard(
  path: string,
  header: ShardHeader,
  samples: readonly Sample[],
  provenance: object,
): Promise<void> {
  const { grid, physics, seed, family, split } = header;
  const shape = [samples.length, ...grid.shape];
  const nf = flavoursOf(grid.plasma);
  const columns = COLUMNS.map((column) =>
    datasetsOf(column, grid.plasma).map((name) => {
      const data = new (column === 'f' ? Float64Array : Float32Array)(sizeOf(shape));
      return [name, { data, shape }] as const;
    }),
  );
  const checksums = Uint32Array.from(samples, (sample, row) => {
    const rounded = {
      f: sample.f,
      elastic: sample.elastic.map(Math.fround),
      inelastic: sample.inelastic.map(Math.fround),
    };
    if (!Object.values(rounded).every((values) => values.every(Number.isFinite))) {
      throw new Error(`${path} was not written: sample ${row} (${family}) is not finite.`);
    }
    Object.values(rounded).forEach((values, column) => {
      const parts = speciesParts(grid, values);
      columns[column].forEach(([, { data }], at) => data.set(parts[at], row * parts[at].length));
    });
    return checksumOf(rounded);
  });

  await writeHdf5(path, {
    attributes: {
      format: SHARD_FORMAT,
      version: SHARD_VERSIONS[nf ? 'withQuarks' : 'gluons'],
      lambda: physics.lambda,
      screening: physics.screening,
      interpolation: physics.interpolation,
      ...(nf && { nf }),
      seed,
      family,
      split,
      provenance: JSON.stringify(provenance),
    },
    datasets: {
      p: { data: grid.p },
      cos_theta: { data: grid.cosTheta },
      phi: { data: grid.phi },
      evolution: { data: Uint32Array.from(samples, ({ evolution }) => evolution) },
      t: { data: Float64Array.from(samples, ({ t }) => t) },
      checksum: { data: checksums },
      ...Object.fromEntries(columns.flat()),
    },
  });
}
