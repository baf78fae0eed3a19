import { orthonormalPart } from '@ektlab/base';
import type { Directions } from './directions.js';

/** A function that a coarse grid cannot tell from earlier ones keeps less of its norm than this. */
const LEAST_NEW_PART = 1e-5;

export interface Harmonic {
  readonly degree: number;
  readonly values: Float64Array;
}

/** z^(l−m) Re and Im (x + iy)^m, which with those of lower degree span the harmonics up to l. */
function polynomials({ axes, share }: Directions, degree: number): Float64Array[] {
  const [z, x, y] = axes;
  if (!z) return degree === 0 ? [share.map(() => 1)] : [];
  const all = [z.map((value) => value ** degree)];
  for (let m = 1; x && m <= degree; m++) {
    const size = z.map((value, ray) => value ** (degree - m) * Math.hypot(x[ray], y[ray]) ** m);
    for (const wave of [Math.cos, Math.sin]) {
      all.push(size.map((value, ray) => value * wave(m * Math.atan2(y[ray], x[ray]))));
    }
  }
  return all;
}

/** Harmonics that are orthonormal on these very directions, so that no quadrature error enters. */
export function orthonormalHarmonics(directions: Directions, highestDegree: number): Harmonic[] {
  const harmonics: Harmonic[] = [];
  for (let degree = 0; degree <= highestDegree; degree++) {
    for (const values of polynomials(directions, degree)) {
      const earlier = harmonics.map((harmonic) => harmonic.values);
      const { unit, length } = orthonormalPart(values, earlier, directions.share);
      if (length > LEAST_NEW_PART) harmonics.push({ degree, values: unit });
    }
  }
  return harmonics;
}
