// A layer that was pruned in strips, in the memory of assembly/sparse. A strip is read as whole
// vectors, so a weight costs no more than in a dense layer, where a lone weight costs several times that.
import { instantiate } from '@ektlab/base';
import { nonzeroCount } from './network.js';

interface Exports {
  multiplyStrips(...parameters: number[]): void;
}

/** The weights in a strip, which lead from one input to adjacent outputs. */
export const STRIP = 16;
/** With less of the strips filled, it is quicker to pick out the weights. */
const LEAST_FILL = 0.5;

/** x ↦ x `matrix` + `bias` for one row x, if what is left of the matrix lies in strips. */
export function createStripLayer(
  matrix: Float32Array,
  bias: Float32Array,
): ((row: Float32Array) => Float32Array) | undefined {
  const outputs = bias.length;
  if (outputs % STRIP !== 0) return undefined;
  const starts: number[] = [];
  for (let at = 0; at < matrix.length; at += STRIP) {
    if (nonzeroCount(matrix.subarray(at, at + STRIP)) > 0) starts.push(at);
  }
  const { length: count } = starts;
  if (nonzeroCount(matrix) < LEAST_FILL * STRIP * count) return undefined;

  const inputs = matrix.length / outputs;
  const simd = instantiate<Exports>('sparse', 4 * (STRIP + 2) * count);
  const addresses = [STRIP * count, 2 * count, inputs, outputs].map((n) => simd.allocate(4 * n));
  const weights = new Float32Array(simd.buffer(), addresses[0], STRIP * count);
  const places = new Uint32Array(simd.buffer(), addresses[1], 2 * count);
  const x = new Float32Array(simd.buffer(), addresses[2], inputs);
  const y = new Float32Array(simd.buffer(), addresses[3], outputs);
  for (const [k, at] of starts.entries()) {
    weights.set(matrix.subarray(at, at + STRIP), k * STRIP);
    places.set([Math.floor(at / outputs), at % outputs], 2 * k);
  }

  return (row) => {
    x.set(row);
    y.set(bias);
    simd.exports.multiplyStrips(...addresses, count);
    return y.slice();
  };
}
