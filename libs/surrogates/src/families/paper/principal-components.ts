// Randomised subspace iteration, as in Halko, Martinsson and Tropp, "Finding structure with
// randomness". The rows are not centred, since zero is equilibrium.
import { createRandom, dot } from '@ektlab/base';
import { joined } from '@ektlab/networks';
import { EigenvalueDecomposition } from 'ml-matrix';
import { createVectorSet } from './vector-set.js';

/** A vector with less than this share of its length left is rounding, in single precision. */
const LEAST_REMAINDER = 2e-6;
/** Further directions in the iteration, which make the last ones that are kept accurate. */
const OVERSAMPLING = 8;

/** Gram and Schmidt's method, twice over. Vectors that the earlier ones span drop out. */
function orthonormal(vectors: readonly Float32Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const given of vectors) {
    const vector = Float64Array.from(given);
    const before = Math.sqrt(dot(vector, vector));
    for (const unit of [...basis, ...basis]) {
      const along = dot(unit, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= along * unit[i];
    }
    const after = Math.sqrt(dot(vector, vector));
    if (after > LEAST_REMAINDER * before) basis.push(vector.map((value) => value / after));
  }
  return basis;
}

/**
 * At most `most` orthonormal directions, one after another, by the falling mean square of the rows
 * along them. The same rows give the same bits on every machine.
 */
export function principalComponents(rows: readonly Float32Array[], most: number): Float32Array {
  const { length } = rows[0];
  const data = createVectorSet(rows, length);
  const random = createRandom('components');
  const mixtures = Array.from({ length: most + OVERSAMPLING }, () =>
    rows.map(() => random.uniform(-1, 1)),
  );
  const rough = orthonormal(mixtures.map(data.combine));
  const basis = orthonormal(orthonormal(rough.map((unit) => data.project(unit))).map(data.combine));
  if (basis.length === 0) return new Float32Array();

  const coefficients = basis.map((unit) => data.project(unit));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    coefficients.map((a) => coefficients.map((b) => dot(a, b))),
    { assumeSymmetric: true },
  );
  const order = [...basis.keys()].sort((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  const span = createVectorSet(basis, length);
  return joined(order.slice(0, most).map((k) => span.combine(eigenvectorMatrix.getColumn(k))));
}
