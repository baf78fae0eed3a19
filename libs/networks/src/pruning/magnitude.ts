// A pruned weight is a zero in the first or last matrix. Adam leaves such zeros as they are,
// so the weights are their own mask.
import { nonzeroCount, weightsByBlock, type Network } from '../network/network.js';
import { STRIP } from '../network/sparse-layer.js';

/** The names of the first and the last matrix. */
export function prunedBlocks({ hidden }: Network['spec']): string[] {
  return [...new Set(['matrix0', `matrix${hidden.length}`])];
}

function prunedMatrices(network: Network): Float32Array[] {
  return prunedBlocks(network.spec).map((name) => weightsByBlock(network)[name]);
}

/** The share of zeros in the first and last matrices. */
export function sparsityOf(network: Network): number {
  const matrices = prunedMatrices(network);
  const size = matrices.reduce((sum, matrix) => sum + matrix.length, 0);
  const zeros = matrices.reduce((sum, matrix) => sum + matrix.length - nonzeroCount(matrix), 0);
  return zeros / size;
}

function zerosFor(matrix: Float32Array, sparsity: number): number {
  // The margin keeps 0.07 × 100, which rounds to just over 7, from becoming 8.
  return Math.ceil(sparsity * matrix.length - 1e-9);
}

export function hasSparsity(network: Network, sparsity: number): boolean {
  return prunedMatrices(network).every(
    (matrix) => matrix.length - nonzeroCount(matrix) >= zerosFor(matrix, sparsity),
  );
}

const MAGNITUDE_BITS = 0x7fffffff;

/**
 * The bits of the `rank`th smallest magnitude, and how many of those up to it share its value.
 * Magnitudes sort as their bits do, so two histograms of 16 bits each find it, eight times as
 * fast as a quickselect.
 */
function selectMagnitude(bits: Uint32Array, rank: number): { threshold: number; ties: number } {
  let [threshold, remaining] = [0, rank];
  for (const shift of [16, 0]) {
    const counts = new Uint32Array(2 ** 16);
    for (let at = 0; at < bits.length; at++) {
      const leading = (bits[at] & MAGNITUDE_BITS) >>> shift;
      if (leading >>> 16 === threshold) counts[leading & 0xffff]++;
    }
    let bin = 0;
    while (remaining > counts[bin]) remaining -= counts[bin++];
    threshold = threshold * 2 ** 16 + bin;
  }
  return { threshold, ties: remaining };
}

function zeroSmallest(values: Float32Array, count: number): void {
  const bits = new Uint32Array(values.buffer, values.byteOffset, values.length);
  const { threshold, ties } = selectMagnitude(bits, count);
  for (let at = 0, tied = 0; at < bits.length; at++) {
    const magnitude = bits[at] & MAGNITUDE_BITS;
    if (magnitude < threshold || (magnitude === threshold && tied++ < ties)) bits[at] = 0;
  }
}

function zeroSmallestStrips(matrix: Float32Array, count: number): void {
  const squares = new Float32Array(Math.ceil(matrix.length / STRIP));
  for (let at = 0; at < matrix.length; at++) squares[Math.floor(at / STRIP)] += matrix[at] ** 2;
  // The last strip may be short, and be among those that go.
  const missing = squares.length * STRIP - matrix.length;
  zeroSmallest(squares, Math.ceil((count + missing) / STRIP));
  squares.forEach((square, k) => square || matrix.fill(0, k * STRIP, (k + 1) * STRIP));
}

/** Zeroes the smallest weights, or strips, of the first and the last matrix, until each has the `sparsity`. */
export function pruneByMagnitude(network: Network, sparsity: number, inStrips = false): void {
  for (const matrix of prunedMatrices(network)) {
    (inStrips ? zeroSmallestStrips : zeroSmallest)(matrix, zerosFor(matrix, sparsity));
  }
}
