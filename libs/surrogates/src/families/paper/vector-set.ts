// Long vectors in the memory of assembly/components, padded with zeros as its loops need.
import { instantiate } from '@ektlab/base';

interface Loops {
  project(vectors: number, count: number, length: number, row: number, products: number): void;
  combine(vectors: number, count: number, length: number, factors: number, row: number): void;
}

export interface VectorSet {
  /** The dot products of `row` with the first `count` vectors, by default all. */
  project(row: ArrayLike<number>, count?: number): Float32Array;
  /** The sum of the first vectors, each times its factor. */
  combine(factors: ArrayLike<number>): Float32Array;
}

const padded = (count: number): number => 4 * Math.ceil(count / 4);

/** Copies `vectors`, which all have `length` values. */
export function createVectorSet(vectors: readonly ArrayLike<number>[], length: number): VectorSet {
  const simd = instantiate<Loops>('components', 4 * vectors.length * length);
  const [stride, room] = [padded(length), padded(vectors.length)];
  const [all, long, short] = [room * stride, stride, room]
    .map((floats) => [simd.allocate(4 * floats), floats])
    .map(([address, floats]) => new Float32Array(simd.buffer(), address, floats));
  vectors.forEach((vector, k) => all.set(vector, k * stride));

  return {
    project(row, count = vectors.length) {
      long.fill(0, length).set(row);
      simd.exports.project(all.byteOffset, count, stride, long.byteOffset, short.byteOffset);
      return short.slice(0, count);
    },
    combine(factors) {
      short.fill(0).set(factors);
      long.fill(0);
      simd.exports.combine(
        all.byteOffset,
        factors.length,
        stride,
        short.byteOffset,
        long.byteOffset,
      );
      return long.slice(0, length);
    },
  };
}

/** The rows of a row-major table, as views of it. */
export function rowsOf(table: Float32Array, length: number): Float32Array[] {
  return Array.from({ length: table.length / length }, (_, k) =>
    table.subarray(k * length, (k + 1) * length),
  );
}
