import type { Directions } from '../../state/directions.js';
import { orthonormalHarmonics } from '../../state/harmonics.js';
import type { Scratch } from './scratch.js';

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

/** The matrix product needs a multiple of this many columns on its right. */
export const COLUMN_BLOCK = 16;

/** In row-major order. */
interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

export interface AngularBands {
  /** harmonics × rays: from values on the rays to coefficients. */
  readonly analysis: Matrix;
  /** For each band, rays × its harmonics, which begin at `first`. */
  readonly syntheses: readonly { readonly first: number; readonly matrix: Matrix }[];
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
  const harmonics = orthonormalHarmonics(directions, HIGHEST_DEGREE);
  const weighted = (k: number, ray: number): number => share[ray] * harmonics[k].values[ray];
  return {
    analysis: tabulate(harmonics.length, share.length, weighted),
    syntheses: BANDS.map((band) => {
      const own = harmonics.filter(({ degree }) => degree in band);
      const entry = (ray: number, k: number): number => band[own[k].degree] * own[k].values[ray];
      const first = Math.max(harmonics.indexOf(own[0]), 0);
      return { first, matrix: tabulate(share.length, own.length, entry) };
    }),
  };
}

/**
 * Splits each ray's profile into channels that add up to it, as [ray][channel][shell], times `scale`.
 * The profiles lie in `scratch` in rows of `columns`, and are overwritten.
 */
export function splitIntoBands(
  scratch: Scratch,
  { analysis, syntheses }: AngularBands,
  { profiles, columns }: { profiles: number; columns: number },
  scale: Float32Array,
  into: Float32Array = new Float32Array(analysis.columns * scale.length),
): Float32Array {
  const { multiply, moveBand } = scratch.loops;
  const rays = analysis.columns;
  const width = scale.length;
  const shells = width / ANGULAR_CHANNELS;
  const scales = scratch.put(scale);
  const channels = scratch.reserve(4 * rays * width);

  const product = ({ values, rows, columns: inner }: Matrix, right: number): number => {
    const result = scratch.reserve(4 * rows * columns);
    multiply(scratch.put(values), right, result, rows, inner, columns);
    return result;
  };
  const moveInto = (channel: number, band: number): void => {
    const offset = 4 * channel * shells;
    moveBand(band, profiles, scales + offset, channels + offset, rays, shells, columns, width);
  };

  const coefficients = product(analysis, profiles);
  syntheses.forEach(({ first, matrix }, channel) =>
    moveInto(channel, product(matrix, coefficients + 4 * first * columns)),
  );
  moveInto(syntheses.length, profiles);
  into.set(scratch.floats(channels, rays * width));
  return into;
}
