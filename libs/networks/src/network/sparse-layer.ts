// A pruned layer in the memory of assembly/sparse, which keeps only the weights that are left.
import { instantiate } from '@ektlab/base';
import { bytesOf, joined } from '../arrays.js';
import { nonzeroCount } from './network.js';

/** Indices have 16 bits. */
export const MOST_SPARSE_INPUTS = 2 ** 16;
const RUN = 8;
/** The weights in a strip, which lead from one input to adjacent outputs. */
export const STRIP = 16;
/** With less of the strips filled, it is quicker to pick out the weights. */
const LEAST_FILL = 0.5;

type Loop = 'multiply' | 'multiplyStrips';

/** A matrix as one of the loops reads it: the tables that it takes first, and the count that it takes last. */
interface Packed {
  readonly loop: Loop;
  readonly tables: readonly ArrayBufferView[];
  readonly count: number;
}

/** Each output has a run of its weights, with the indices of their inputs. */
function inRuns(matrix: Float32Array, outputs: number): Packed {
  const starts = new Uint32Array(outputs + 1);
  for (let at = 0; at < matrix.length;) {
    for (let output = 1; output <= outputs; output++) starts[output] += Number(matrix[at++] !== 0);
  }
  for (let k = 1; k <= outputs; k++) starts[k] = starts[k - 1] + RUN * Math.ceil(starts[k] / RUN);
  const ends = starts.slice(1);
  const weights = new Float32Array(starts[outputs]);
  const indices = new Uint16Array(starts[outputs]);
  for (let input = 0, at = 0; at < matrix.length; input++) {
    for (let output = 0; output < outputs; output++, at++) {
      if (matrix[at] === 0) continue;
      weights[starts[output]] = matrix[at];
      indices[starts[output]++] = input;
    }
  }
  return { loop: 'multiply', tables: [weights, indices, ends], count: outputs };
}

/**
 * Nothing unless what is left of the matrix lies in strips. A strip is read as whole vectors, so a
 * weight costs no more than in a dense layer, where a lone weight costs several times that.
 */
export function inStrips(matrix: Float32Array, outputs: number): Packed | undefined {
  if (outputs % STRIP !== 0) return undefined;
  const starts: number[] = [];
  for (let at = 0; at < matrix.length; at += STRIP) {
    if (nonzeroCount(matrix.subarray(at, at + STRIP)) > 0) starts.push(at);
  }
  const { length: count } = starts;
  if (nonzeroCount(matrix) < LEAST_FILL * STRIP * count) return undefined;
  const weights = joined(starts.map((at) => matrix.subarray(at, at + STRIP)));
  const places = Uint32Array.from(starts.flatMap((at) => [Math.floor(at / outputs), at % outputs]));
  return { loop: 'multiplyStrips', tables: [weights, places], count };
}

/** x ↦ x `matrix` + `bias` for one row x, where the matrix is [inputs][outputs]. */
export function createSparseLayer(
  matrix: Float32Array,
  bias: Float32Array,
): (row: Float32Array) => Float32Array {
  const outputs = bias.length;
  const inputs = matrix.length / outputs;
  const { loop, tables, count } = inStrips(matrix, outputs) ?? inRuns(matrix, outputs);
  const sizes = [...tables.map(({ byteLength }) => byteLength), 4 * inputs, 4 * outputs];
  const bytes = sizes.reduce((sum, size) => sum + size);
  const simd = instantiate<Record<Loop, (...parameters: number[]) => void>>('sparse', bytes);
  const addresses = sizes.map((size) => simd.allocate(size));
  tables.forEach((table, at) => new Uint8Array(simd.buffer()).set(bytesOf(table), addresses[at]));
  const x = new Float32Array(simd.buffer(), addresses[tables.length], inputs);
  const y = new Float32Array(simd.buffer(), addresses[tables.length + 1], outputs);

  return (row) => {
    x.set(row);
    y.set(bias);
    simd.exports[loop](...addresses, count);
    return y.slice();
  };
}
