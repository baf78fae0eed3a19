import type { Tensor } from '@tensorflow/tfjs-core';
import type { Tf } from '../engines/engine.js';

/** Rows of training data, one after another in each array. */
export interface Rows {
  readonly inputs: Float32Array;
  readonly targets: Float32Array;
  /** The weight of each row's squared error in the loss; 1 if absent. */
  readonly weights?: Float32Array;
}

/** Training data in chunks that are read on demand, so that it need not fit in memory. */
export interface RowSource {
  /** The rows of one epoch, over all chunks. It paces the learning rate's schedule. */
  readonly count: number;
  /** Rows mix best when a chunk is a few megabytes at most. */
  readonly chunks: number;
  /**
   * For chunks of one wide row. `read` may then reuse its arrays, and must give `count` adjacent chunks
   * as one. Rows mix only by the order of those reads.
   */
  readonly fleeting?: boolean;
  /**
   * The rows may differ from epoch to epoch, but must be the same for the same arguments.
   * Their arrays are held while other chunks are read, unless the source is `fleeting`.
   */
  read(chunk: number, epoch: number, count?: number): Rows | Promise<Rows>;
}

const CACHE_BYTES = 128 * 2 ** 20;

/** Keeps the chunks of a source whose rows are the same in every epoch, as far as 128 MiB hold them. */
export function cacheRows(source: RowSource): RowSource {
  if (source.fleeting) return source;
  const cache = new Map<number, Rows>();
  let bytes = 0;

  async function read(chunk: number, epoch: number): Promise<Rows> {
    const cached = cache.get(chunk);
    if (cached) return cached;
    const rows = await source.read(chunk, epoch);
    const size = rows.inputs.byteLength + rows.targets.byteLength;
    if (bytes + size <= CACHE_BYTES) {
      cache.set(chunk, rows);
      bytes += size;
    }
    return rows;
  }

  return { count: source.count, chunks: source.chunks, read };
}

/** The weighted squared error of a batch, and the gradient of half of it for the network's outputs. */
export function rowLoss(
  tf: Tf,
  { output, targets, weights }: Record<'output' | 'targets' | 'weights', Tensor>,
): Record<'squaredError' | 'gradient', Tensor> {
  const error = tf.sub(output, targets);
  const gradient = tf.mul(error, weights);
  return { squaredError: tf.sum(tf.mul(gradient, error)), gradient };
}
