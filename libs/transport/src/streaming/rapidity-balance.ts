// A free particle keeps E ± p_z in the laboratory. For a ray that is shifted by δ along η, this says
// that Σ f e^{±η} grows by exactly e^{±δ}. No shift that keeps Σ f and leaves f positive can do that
// at a front, and the ends of an event hold most of its energy in the laboratory. So after a shift,
// the slices are scaled by what is missing, and only those near which the flux was limited.
import { ratio } from '../fields/statistics.js';
import { stencilOf } from './stencil.js';

/** The weight of a slice where nothing was limited. Those share the far smaller error of the stencil. */
const LEAST_WEIGHT = 1e-6;
/** No slice grows or shrinks by more. What is left undone shows in the laboratory's imbalance. */
const MOST_FACTOR = 2;
const MOST_ROUNDS = 8;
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

/** For each slice, about the share of it and its neighbours that an unlimited shift would put elsewhere. */
function limitedShares({ before, after, distance }: SliceShift): number[] {
  const { weights, whole, direction } = stencilOf(distance);
  const sumAt = (slice: number): number =>
    slice >= 0 && slice < before.length ? before[slice] : 0;
  const fluxOf = (slice: number): number =>
    weights.reduce((flux, weight, at) => flux + weight * sumAt(slice + direction * (at - 2)), 0);
  const changes = after.map((sum, slice) => {
    const source = slice - direction * whole;
    return Math.abs(sum - sumAt(source) + fluxOf(source) - fluxOf(source - direction));
  });
  const around = (values: readonly number[], slice: number): number =>
    values[slice] + values[Math.max(slice - 1, 0)] + values[Math.min(slice + 1, values.length - 1)];
  return after.map((_, slice) => Math.min(ratio(around(changes, slice), around(after, slice)), 1));
}

export function balanceSlices(shift: SliceShift): Balance {
  const { before, after, left, distance, step } = shift;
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

  const limited = limitedShares(shift);
  // Each charge is mended where most of its error arose, and hardly at all behind its own centre.
  const shapes = SIGNS.map((sign, way) => {
    const centre = charge(way, (slice) => slice * after[slice]) / kept[way];
    const errors = limited.map((share, slice) => share * after[slice] * waves[way][slice]);
    const most = Math.max(...errors);
    return limited.map(
      (share, slice) =>
        (share * ratio(errors[slice], most) + LEAST_WEIGHT) /
        (1 + Math.exp(2 * sign * step * (centre - slice))),
    );
  });
  for (let round = 0, isDone = false; round < MOST_ROUNDS && !isDone; round++) {
    const [[a, b], [c, d]] = SIGNS.map((_, way) =>
      shapes.map((shape, own) => {
        const effect = charge(way, (slice) => shape[slice] * after[slice]);
        return (effect / kept[way]) * (own === way ? 1 + SOFTNESS : 1);
      }),
    );
    const determinant = a * d - b * c;
    if (!(determinant > 0)) break;
    const [plus, minus] = SIGNS.map((_, way) => {
      const mended = charge(way, (slice) => (factors[slice] - 1) * after[slice]);
      return (missing[way] - ends[way] - mended) / kept[way] / determinant;
    });
    const [forward, backward] = [d * plus - b * minus, a * minus - c * plus];
    isDone = true;
    for (let slice = 0; slice < factors.length; slice++) {
      const change = forward * shapes[0][slice] + backward * shapes[1][slice];
      const wanted = factors[slice] + change;
      factors[slice] = Math.min(Math.max(wanted, 1 / MOST_FACTOR), MOST_FACTOR);
      // A slice that can give no more leaves the rest to the others.
      if (factors[slice] !== wanted) [shapes[0][slice], shapes[1][slice], isDone] = [0, 0, false];
    }
  }
  return { factors, ends };
}
