import type { Directions } from '../surrogate/directions.js';
import { multiply, type Matrix } from './matrix-product.js';

/**
 * How much of each degree l of spherical harmonics goes into each band. The bands add up to a
 * smooth low-pass filter, and what they leave is the ray network's last channel. A linear kernel
 * acts on each l apart, and changes slowly with l once p/l is below the Debye mass.
 */
const BANDS: readonly Readonly<Record<number, number>>[] = [
  { 0: 1 },
  { 1: 1 },
  { 2: 1, 3: 0.5 },
  { 3: 0.5, 4: 1, 5: 0.75, 6: 0.55, 7: 0.39, 8: 0.24, 9: 0.11 },
];
const HIGHEST_DEGREE = 9;

/** The bands and their remainder. */
export const ANGULAR_CHANNELS = BANDS.length + 1;

/** A function that a coarse grid cannot tell from earlier ones keeps less of its norm than this. */
const LEAST_NEW_PART = 1e-5;

interface Harmonic {
  readonly degree: number;
  readonly values: Float64Array;
}

export interface AngularBands {
  /** harmonics × rays: from values on the rays to coefficients. */
  readonly analysis: Matrix;
  /** For each band, rays × its harmonics, which begin at `first`. */
  readonly syntheses: readonly { readonly first: number; readonly matrix: Matrix }[];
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
function orthonormalHarmonics(directions: Directions): Harmonic[] {
  const { share } = directions;
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let ray = 0; ray < share.length; ray++) sum += share[ray] * a[ray] * b[ray];
    return sum;
  };
  const harmonics: Harmonic[] = [];
  for (let degree = 0; degree <= HIGHEST_DEGREE; degree++) {
    for (const values of polynomials(directions, degree)) {
      for (const { values: earlier } of harmonics) {
        const overlap = dot(values, earlier);
        for (let ray = 0; ray < values.length; ray++) values[ray] -= overlap * earlier[ray];
      }
      const norm = Math.sqrt(dot(values, values));
      if (norm > LEAST_NEW_PART) harmonics.push({ degree, values: values.map((v) => v / norm) });
    }
  }
  return harmonics;
}

function tabulate(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  const values = new Float32Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  }
  return { rows, columns, values };
}

/** The filters for any set of directions: a grid's, an axial grid's, or a boosted one's. */
export function createAngularBands(directions: Directions): AngularBands {
  const { share } = directions;
  const harmonics = orthonormalHarmonics(directions);
  return {
    analysis: tabulate(
      harmonics.length,
      share.length,
      (k, ray) => share[ray] * harmonics[k].values[ray],
    ),
    syntheses: BANDS.map((band) => {
      const own = harmonics.filter(({ degree }) => degree in band);
      const entry = (ray: number, k: number): number => band[own[k].degree] * own[k].values[ray];
      const first = Math.max(harmonics.indexOf(own[0]), 0);
      return { first, matrix: tabulate(share.length, own.length, entry) };
    }),
  };
}

/**
 * Splits the first `momenta` columns of `profiles` (rays × columns) into channels that add up to
 * them, as rays × channels × momenta, and multiplies each row by `scale`. It overwrites `profiles`.
 */
export function splitIntoBands(
  { analysis, syntheses }: AngularBands,
  profiles: Matrix,
  scale: Float32Array,
): Float32Array {
  const { rows: rays, columns, values: remainder } = profiles;
  const width = scale.length;
  const momenta = width / ANGULAR_CHANNELS;
  const channels = new Float32Array(rays * width);
  const coefficients = multiply(analysis, profiles).values.slice();

  const moveInto = (channel: number, band: Float32Array): void => {
    const offset = channel * momenta;
    for (let ray = 0; ray < rays; ray++) {
      const from = ray * columns;
      const to = ray * width + offset;
      for (let i = 0; i < momenta; i++) {
        const value = band[from + i];
        channels[to + i] = value * scale[offset + i];
        remainder[from + i] -= value;
      }
    }
  };
  syntheses.forEach(({ first, matrix }, channel) => {
    const values = coefficients.subarray(first * columns, (first + matrix.columns) * columns);
    moveInto(channel, multiply(matrix, { rows: matrix.columns, columns, values }).values);
  });
  moveInto(syntheses.length, remainder);
  return channels;
}
