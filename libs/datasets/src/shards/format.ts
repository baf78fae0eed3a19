import { crc32 } from 'node:zlib';
import type { LabelledState, Physics } from '@ektlab/kernels';
import type { Grid } from '@ektlab/grids';

export const SHARD_FORMAT = 'ektlab-shard';
/** A release that knows only the first would take the gluons of a plasma with quarks for all of it. */
export const SHARD_VERSIONS = { gluons: 1, withQuarks: 2 };

/** Samples × nodes in a shard, which is put together in memory: 96 MB on disk. */
export const MOST_SHARD_NODES = 6_000_000;

export const SPLITS = ['train', 'validation'] as const;
/** Whether samples are for training or for validation. */
export type Split = (typeof SPLITS)[number];

/** What all samples of a shard share. */
export interface ShardHeader {
  readonly grid: Grid;
  readonly physics: Physics;
  readonly seed: number;
  readonly family: string;
  readonly split: Split;
}

/** A labelled state, and where it came from. */
export interface Sample extends LabelledState {
  /** Names its trajectory within its family. */
  readonly evolution: number;
  /** The time along that trajectory, in units of 1 over the initial T. */
  readonly t: number;
}

/** The CRC-32 of a sample's f and rates as little-endian float64. HDF5 does not check data. */
export function checksumOf({ f, elastic, inelastic }: LabelledState): number {
  return [f, elastic, inelastic].reduce((sum, values) => crc32(values, sum), 0);
}
