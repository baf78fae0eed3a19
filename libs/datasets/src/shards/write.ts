import { writeHdf5 } from '@ektlab/io';
import { checksumOf, SHARD_FORMAT, type Sample, type ShardHeader } from './format.js';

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
  const f = new Float64Array(samples.length * grid.size);
  const elastic = new Float32Array(f.length);
  const inelastic = new Float32Array(f.length);
  const checksums = Uint32Array.from(samples, (sample, row) => {
    const rounded = {
      f: sample.f,
      elastic: sample.elastic.map(Math.fround),
      inelastic: sample.inelastic.map(Math.fround),
    };
    if (!Object.values(rounded).every((values) => values.every(Number.isFinite))) {
      throw new Error(`${path} was not written: sample ${row} (${family}) is not finite.`);
    }
    f.set(rounded.f, row * grid.size);
    elastic.set(rounded.elastic, row * grid.size);
    inelastic.set(rounded.inelastic, row * grid.size);
    return checksumOf(rounded);
  });

  await writeHdf5(path, {
    attributes: {
      ...SHARD_FORMAT,
      lambda: physics.lambda,
      screening: physics.screening,
      interpolation: physics.interpolation,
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
      f: { data: f, shape },
      dfdt_elastic: { data: elastic, shape },
      dfdt_inelastic: { data: inelastic, shape },
    },
  });
}
