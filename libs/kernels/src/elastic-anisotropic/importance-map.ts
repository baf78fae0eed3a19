// Adaptive maps of [0, 1] onto itself, one for each sampled coordinate. They are quadratic splines,
// since quasi-random points gain most on an integrand without jumps. The maps of ω/q, of the
// direction of q and of the legs depend on q: they blend the splines of the two nearest rows.

/** The segments of a spline. Each leg on a side of a batch has one segment as its stratum. */
export const SEGMENTS = 16;
export const ROWS = 8;

/** A spline is SEGMENTS + 1 positions, and then as many slopes. */
export const SPLINE_LENGTH = 2 * (SEGMENTS + 1);

/** The first spline of each coordinate. */
export const SPLINE_OF = { transfer: 0, velocity: 1, polar: 1 + ROWS, leg: 1 + 2 * ROWS } as const;
const SPLINES = 1 + 3 * ROWS;

/** The share of each density that stays uniform, so that weights are bounded on any state. */
const DEFENSIVE_SHARE = 0.1;

/** A row with few scores leans on the mean of all rows, as if that held this share of the total. */
const POOLED_SHARE = 0.03;

/** For each spline, SEGMENTS even bins of ∫ (squared deposit) over the other coordinates. */
export type Scores = Float64Array;

export function emptyScores(): Scores {
  return new Float64Array(SPLINES * SEGMENTS);
}

/** Records a sample at `place`: its squared deposit, times the density it was drawn with. */
export function addScore(scores: Scores, spline: number, place: number, score: number): void {
  scores[spline * SEGMENTS + Math.min(Math.floor(place * SEGMENTS), SEGMENTS - 1)] += score;
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

function binsOf(scores: Scores, spline: number): Float64Array {
  return scores.subarray(spline * SEGMENTS, (spline + 1) * SEGMENTS);
}

/** Mixes new scores into old ones. Scores that are all zero, as in equilibrium, change nothing. */
export function blendScores(old: Scores, fresh: Scores, freshShare: number): Scores {
  const total = sum(binsOf(fresh, SPLINE_OF.transfer));
  if (!(total > 0 && total < Infinity)) return old;
  return old.map((score, bin) => (1 - freshShare) * score + (freshShare * fresh[bin]) / total);
}

/** The spline whose density is the root of `bins`, which gives the least variance. */
function fitSpline(bins: Float64Array, splines: Float32Array, index: number): void {
  const spline = splines.subarray(index * SPLINE_LENGTH);
  const roots = bins.map(Math.sqrt);
  const total = sum(roots);
  const shares = roots.map((root) =>
    total > 0 ? ((1 - DEFENSIVE_SHARE) * root) / total + DEFENSIVE_SHARE / SEGMENTS : 1 / SEGMENTS,
  );
  const quantiles = [0];
  for (let knot = 1, bin = 0, below = 0; knot < SEGMENTS; knot++) {
    while (below + shares[bin] < knot / SEGMENTS) below += shares[bin++];
    quantiles.push((bin + (knot / SEGMENTS - below) / shares[bin]) / SEGMENTS);
  }
  quantiles.push(1);

  // The trapezoid sum of these difference quotients is 1, so the spline ends at 1.
  const slopes = quantiles.map((_, knot) => {
    const [before, after] = [Math.max(knot - 1, 0), Math.min(knot + 1, SEGMENTS)];
    return ((quantiles[after] - quantiles[before]) * SEGMENTS) / (after - before);
  });
  spline.set(slopes, SEGMENTS + 1);
  for (let knot = 1, position = 0; knot <= SEGMENTS; knot++) {
    position += (slopes[knot - 1] + slopes[knot]) / (2 * SEGMENTS);
    spline[knot] = position;
  }
}

export function fitSplines(scores: Scores): Float32Array {
  const splines = new Float32Array(SPLINES * SPLINE_LENGTH);
  fitSpline(binsOf(scores, SPLINE_OF.transfer), splines, SPLINE_OF.transfer);
  for (const first of [SPLINE_OF.velocity, SPLINE_OF.polar, SPLINE_OF.leg]) {
    const rows = Array.from({ length: ROWS }, (_, row) => binsOf(scores, first + row));
    const pooled = rows.reduce((total, row) => total.map((score, bin) => score + row[bin]));
    rows.forEach((bins, row) => {
      const leaning = bins.map((score, bin) => score + POOLED_SHARE * pooled[bin]);
      fitSpline(leaning, splines, first + row);
    });
  }
  return splines;
}

/** One coordinate of a sample. */
export class MappedCoordinate {
  place = 0.5;
  slope = 0.5;

  /** Maps `uniform` by the spline that lies `blend` of the way from `spline` to the next. */
  draw(splines: Float32Array, spline: number, blend: number, uniform: number): void {
    const segment = Math.floor(uniform * SEGMENTS);
    const along = uniform * SEGMENTS - segment;
    const knot = spline * SPLINE_LENGTH + segment;
    const startSlope = blended(splines, knot + SEGMENTS + 1, blend);
    this.slope = startSlope + along * (blended(splines, knot + SEGMENTS + 2, blend) - startSlope);
    const rise = (along * (startSlope + this.slope)) / (2 * SEGMENTS);
    this.place = Math.min(blended(splines, knot, blend) + rise, 1 - 1e-7);
  }
}

function blended(splines: Float32Array, at: number, blend: number): number {
  return splines[at] + blend * (splines[at + SPLINE_LENGTH] - splines[at]);
}
