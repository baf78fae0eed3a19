// Long vectors in the memory of assembly/components, padded with zeros as its loops need.
import { instantiate } from '@ektlab/base';

/** Each takes the vectors, their count and length, its input and its output. */
type Loops = Record<'project' | 'combine', (...parameters: number[]) => void>;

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

  const run = (loop: keyof Loops, count: number, from: Float32Array, to: Float32Array): void =>
    simd.exports[loop](all.byteOffset, count, stride, from.byteOffset, to.byteOffset);

  return {
    project(row, count = vectors.length) {
      long.fill(0, length).set(row);
      run('project', count, long, short);
      return short.slice(0, count);
    },
    combine(factors) {
      short.fill(0).set(factors);
      run('combine', factors.length, short, long.fill(0));
      return long.slice(0, length);
    },
  };
}
