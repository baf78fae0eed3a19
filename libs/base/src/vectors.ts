/** Σ aᵢ bᵢ over the entries of `a`, from `start` on. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>, start = 0): number {
  let sum = 0;
  for (let i = start; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * What is left of `vector` beside an orthonormal `basis`, with unit length, and the length that it
 * had. The inner product is Σ weightsᵢ aᵢ bᵢ. This is one step of the modified Gram-Schmidt method.
 */
export function orthonormalPart(
  vector: Float64Array,
  basis: readonly Float64Array[],
  weights: Float64Array,
): { unit: Float64Array; length: number } {
  const rest = vector.slice();
  const product = new Float64Array(rest.length);
  function overlapWith(other: Float64Array): number {
    for (let i = 0; i < rest.length; i++) product[i] = weights[i] * rest[i];
    return dot(product, other);
  }
  for (const earlier of basis) {
    const overlap = overlapWith(earlier);
    for (let i = 0; i < rest.length; i++) rest[i] -= overlap * earlier[i];
  }
  const length = Math.sqrt(overlapWith(rest));
  return { unit: rest.map((value) => value / length), length };
}
