// A pruned layer in the memory of assembly/sparse, which keeps only the weights that are left.
import { instantiate } from '@ektlab/base';

interface Exports {
  multiply(...parameters: number[]): void;
}

/** Indices have 16 bits. */
export const MOST_SPARSE_INPUTS = 2 ** 16;
const RUN = 8;

/** Where each output's weights begin and, last, where all end. */
function runStarts(matrix: Float32Array, outputs: number): Uint32Array {
  const starts = new Uint32Array(outputs + 1);
  for (let at = 0; at < matrix.length;) {
    for (let output = 1; output <= outputs; output++) starts[output] += Number(matrix[at++] !== 0);
  }
  for (let k = 1; k <= outputs; k++) starts[k] = starts[k - 1] + RUN * Math.ceil(starts[k] / RUN);
  return starts;
}

/** x ↦ x `matrix` + `bias` for one row x, where the matrix is [inputs][outputs]. */
export function createSparseLayer(
  matrix: Float32Array,
  bias: Float32Array,
): (row: Float32Array) => Float32Array {
  const outputs = bias.length;
  const inputs = matrix.length / outputs;
  const starts = runStarts(matrix, outputs);
  const kept = starts[outputs];
  const simd = instantiate<Exports>('sparse', 6 * kept);
  const sizes = [4 * kept, 2 * kept, 4 * outputs, 4 * inputs, 4 * outputs];
  const addresses = sizes.map((bytes) => simd.allocate(bytes));
  const weights = new Float32Array(simd.buffer(), addresses[0], kept);
  const indices = new Uint16Array(simd.buffer(), addresses[1], kept);
  new Uint32Array(simd.buffer(), addresses[2], outputs).set(starts.subarray(1));
  const x = new Float32Array(simd.buffer(), addresses[3], inputs);
  const y = new Float32Array(simd.buffer(), addresses[4], outputs);

  for (let input = 0, at = 0; input < inputs; input++) {
    for (let output = 0; output < outputs; output++, at++) {
      if (matrix[at] === 0) continue;
      weights[starts[output]] = matrix[at];
      indices[starts[output]++] = input;
    }
  }

  return (row) => {
    x.set(row);
    y.set(bias);
    simd.exports.multiply(...addresses, outputs);
    return y.slice();
  };
}
