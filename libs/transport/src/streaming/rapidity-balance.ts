// A free particle keeps E ± p_z in the laboratory. For a ray that is shifted by δ along η, this says
// that Σ f e^{±η} grows by exactly e^{±δ}. No shift that keeps Σ f and leaves f positive can do that
// at a front, and the ends of an event hold most of its energy in the laboratory. So after a shift,
// the slices are scaled by what is missing, chiefly where their sums are curved and the error arose.

/** A straight profile's share of the correction. It keeps rounding from piling up in one far slice. */
const LEAST_CURVATURE = 1e-3;
/** No factor differs from 1 by more. What that leaves undone shows in the laboratory's imbalance. */
const MOST_CHANGE = 0.5;
/** Keeps the two conditions solvable where a single slice is filled, and they are one. */
const SOFTNESS = 1e-9;
const SIGNS = [1, -1];

/** One field's shift along η. */
interface SliceShift {
  /** The field's sum in each slice. */
  readonly before: readonly number[];
  readonly after: readonly number[];
  /** The sum that passed an end. */
  readonly left: number;
  /** In slices, with its sign. */
  readonly distance: number;
  /** Δη. */
  readonly step: number;
}

export interface Balance {
  /** For each slice. */
  readonly factors: readonly number[];
  /** Σ f e^η and Σ f e^−η of what passed an end, with η = 0 at the first slice. */
  readonly ends: readonly number[];
}

/** From 0 for a straight profile to 1 for a spike. */
function curvatureAt(sums: readonly number[], slice: number): number {
  const sides = sums[Math.max(slice - 1, 0)] + sums[Math.min(slice + 1, sums.length - 1)];
  return sums[slice] > 0 ? Math.abs(sides - 2 * sums[slice]) / (sides + 2 * sums[slice]) : 0;
}

export function balanceSlices({ before, after, left, distance, step }: SliceShift): Balance {
  const factors = after.map(() => 1);
  const waves = SIGNS.map((sign) => factors.map((_, slice) => Math.exp(sign * step * slice)));
  const charge = (way: number, valueAt: (slice: number) => number): number =>
    waves[way].reduce((sum, wave, slice) => sum + wave * valueAt(slice), 0);
  const kept = SIGNS.map((_, way) => charge(way, (slice) => after[slice]));
  const missing = SIGNS.map(
    (sign, way) =>
      Math.exp(sign * step * distance) * charge(way, (slice) => before[slice]) - kept[way],
  );
  // What left has what is missing, as far as it can from where it may lie.
  const last = distance > 0 ? after.length - 1 : 0;
  const places = [last, last + distance + Math.sign(distance)];
  const ends = SIGNS.map((sign, way) => {
    const bounds = places.map((place) => left * Math.exp(sign * step * place));
    return Math.min(Math.max(missing[way], Math.min(...bounds)), Math.max(...bounds));
  });
  if (distance === 0 || !(kept[0] > 0)) return { factors, ends };

  // Each charge is mended around its own centre and beyond it, and hardly at all on the other side.
  const shapes = SIGNS.map((sign, way) => {
    const centre = charge(way, (slice) => slice * after[slice]) / kept[way];
    return factors.map(
      (_, slice) =>
        (curvatureAt(after, slice) + LEAST_CURVATURE) /
        (1 + Math.exp(2 * sign * step * (centre - slice))),
    );
  });
  const [[a, b], [c, d]] = SIGNS.map((_, way) =>
    shapes.map((shape) => charge(way, (slice) => shape[slice] * after[slice]) / kept[way]),
  );
  const [plus, minus] = SIGNS.map((_, way) => (missing[way] - ends[way]) / kept[way]);
  const [softA, softD] = [a, d].map((diagonal) => diagonal * (1 + SOFTNESS));
  const determinant = softA * softD - b * c;
  const [forward, backward] = [softD * plus - b * minus, softA * minus - c * plus];
  for (let slice = 0; slice < factors.length; slice++) {
    const change = (forward * shapes[0][slice] + backward * shapes[1][slice]) / determinant;
    factors[slice] += Math.min(Math.max(change, -MOST_CHANGE), MOST_CHANGE);
  }
  return { factors, ends };
}
