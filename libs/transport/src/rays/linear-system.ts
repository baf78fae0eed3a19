import type { Tensor } from '../fields/tensor.js';

/** The first `size` rows and columns of a tensor, in the order τ, x, y, z. */
export function matrixOf(
  { tt, tx, ty, tz, xx, xy, xz, yy, yz, zz }: Tensor,
  size: number,
): Float64Array {
  return size === 3
    ? Float64Array.of(tt, tx, ty, tx, xx, xy, ty, xy, yy)
    : Float64Array.of(tt, tx, ty, tz, tx, xx, xy, xz, ty, xy, yy, yz, tz, xz, yz, zz);
}

/**
 * Replaces `vector` by the x that solves `matrix` x = `vector`, for a small symmetric matrix of
 * which the upper triangle is read, and overwritten. False if that is not positive definite.
 * It runs several times in each cell and step, where ml-matrix would take ten times as long.
 */
export function solvePositive(matrix: Float64Array, vector: Float64Array): boolean {
  const size = vector.length;
  for (let i = 0; i < size; i++) {
    const pivot = matrix[i * size + i];
    if (!(pivot > 0)) return false;
    for (let j = i + 1; j < size; j++) {
      const factor = matrix[i * size + j] / pivot;
      for (let k = j; k < size; k++) matrix[j * size + k] -= factor * matrix[i * size + k];
      vector[j] -= factor * vector[i];
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) vector[i] -= matrix[i * size + j] * vector[j];
    vector[i] /= matrix[i * size + i];
  }
  return true;
}
