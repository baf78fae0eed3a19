// How far a state's form lies from those of the training data: the Mahalanobis distance of its
// profile from equilibrium. A departure that the data has often counts little, and one that it
// never has counts much, even where every quantity of the range is ordinary.
import { InputError, rounded } from '@ektlab/base';
import type { Grid, GridNodes } from '@ektlab/grids';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { z } from 'zod';
import { createProfiler, type Profile } from './profile.js';

export const neighbourhoodSchema = z.object({
  /** The largest distance in it. */
  radius: z.number().positive(),
  /** The Cholesky factor of the profiles' mean products: its lower rows as float32, in base64. */
  factor: z.base64(),
});

/** The states that lie near the training data. */
export type Neighbourhood = z.output<typeof neighbourhoodSchema>;

/** A departure of this size has distance 1 in a direction that the data never takes. */
const RESOLUTION = 7e-4;
/** The share of the training states within the radius, before it is widened. */
const COVERED = 0.99;
/** Even a model of a few states takes slight departures from them. */
const LEAST_RADIUS = 5;

function distanceBy(factor: Float32Array, profile: Profile): number {
  const whitened: number[] = [];
  let at = 0;
  for (const value of profile) {
    const left = whitened.reduce((sum, earlier) => sum - factor[at++] * earlier, value);
    whitened.push(left / factor[at++]);
  }
  return Math.hypot(...whitened);
}

/** `reach` widens it, for a family that carries over to states unlike its data. */
export function fitNeighbourhood(profiles: readonly Profile[], reach: number): Neighbourhood {
  const table = new Matrix(profiles.map((profile) => [...profile]));
  const products = table.transpose().mmul(table).div(table.rows);
  products.add(Matrix.eye(table.columns).mul(RESOLUTION ** 2));
  const rows = new CholeskyDecomposition(products).lowerTriangularMatrix.to2DArray();
  const factor = Float32Array.from(rows.flatMap((row, k) => row.slice(0, k + 1)));
  const distances = Float64Array.from(profiles, (profile) => distanceBy(factor, profile)).sort();
  const radius = reach * distances[Math.floor(COVERED * distances.length)];
  return {
    radius: rounded(Math.max(radius, LEAST_RADIUS), 3),
    factor: Buffer.from(factor.buffer).toString('base64'),
  };
}

/** The distance of `f` from the data of a model that was trained on the nodes `model`. */
export function distanceFromData(
  neighbourhood: Neighbourhood,
  model: GridNodes,
  grid: Grid,
  f: Float64Array,
): number {
  const profile = createProfiler(model, grid)(f);
  const bytes = Uint8Array.from(Buffer.from(neighbourhood.factor, 'base64'));
  if (bytes.length !== 2 * profile.length * (profile.length + 1)) {
    throw new InputError(
      'The ensemble is damaged at "neighbourhood.factor". Restore it, or train it again.',
    );
  }
  return distanceBy(new Float32Array(bytes.buffer), profile);
}
