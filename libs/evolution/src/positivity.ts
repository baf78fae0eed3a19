import { angularMean, type Grid } from '@ektlab/grids';
import { LuDecomposition, Matrix } from 'ml-matrix';

/** Far below what any kernel sees, and far above where arithmetic underflows. */
const LEAST = 1e-100;

const POWERS = [-1, 0, 1, 2];
const NEWTON_STEPS = 20;
const ROUNDING = 1e-13;

/** Σ particles × pⁿ for each of the powers. */
function radialSums(grid: Grid, values: Float64Array): number[] {
  const mean = angularMean(grid, values);
  return POWERS.map((power) =>
    mean.reduce((sum, value, i) => sum + value * grid.radialVolume[i] * grid.p[i] ** power, 0),
  );
}

/** The energy that the negative values of `y` take away, over that of `y`. */
export function negativeShare(grid: Grid, y: Float64Array): number {
  const { p, rays, volume } = grid;
  let [lacking, energy] = [0, 0];
  for (let i = 0, node = 0; i < p.length; i++) {
    for (let ray = 0; ray < rays; ray++, node++) {
      const held = volume[node] * p[i] * y[node];
      energy += held;
      if (held < 0) lacking -= held;
    }
  }
  return lacking / energy;
}

/**
 * `y` with its negative values lifted to a small part of what they were `before`. The number and
 * energy that this adds are taken back, by a factor linear in p; any drift of the kernel's stays.
 */
export function restorePositivity(grid: Grid, y: Float64Array, before: Float64Array): Float64Array {
  let node = 0;
  while (node < y.length && y[node] >= 0) node++;
  if (node === y.length) return y;

  const lifted = y.slice();
  for (; node < y.length; node++) {
    if (y[node] < 0) lifted[node] = Math.max(Math.min(-y[node], before[node] / 10), LEAST);
  }
  const [, wantedNumber, wantedEnergy] = radialSums(grid, y);
  const [, number, energy, p2] = radialSums(grid, lifted);
  const determinant = number * p2 - energy ** 2;
  const [lessNumber, lessEnergy] = [number - wantedNumber, energy - wantedEnergy];
  const offset = (lessNumber * p2 - lessEnergy * energy) / determinant;
  const slope = (lessEnergy * number - lessNumber * energy) / determinant;
  let factors = grid.p.map((p) => 1 - offset - slope * p);
  // A state of nearly one momentum cannot have both put right, and then energy comes first.
  if (!(determinant > 1e-6 * number * p2 && factors.every((factor) => factor > 0.5))) {
    factors = factors.fill(Math.max(wantedEnergy / energy, 0));
  }
  factors.forEach((factor, i) => {
    for (let ray = 0; ray < grid.rays; ray++) lifted[i * grid.rays + ray] *= factor;
  });
  return lifted;
}

/** Factors exp(a/p + b + cp + dp²) that give `f` the `wanted` sums, by Newton's method, if it finds any. */
function matchingFactors(grid: Grid, f: Float64Array, wanted: number[]): Float64Array | undefined {
  const { p, radialVolume } = grid;
  const shells = angularMean(grid, f).map((mean, i) => mean * radialVolume[i]);
  const [, number, energy] = wanted;
  const unit = energy / number;
  const factors = p.map(() => 1);
  const sum = (power: number): number =>
    shells.reduce((total, held, i) => total + held * factors[i] * (p[i] / unit) ** power, 0);

  for (let step = 0; step < NEWTON_STEPS; step++) {
    const lacking = POWERS.map((power, k) => wanted[k] / unit ** power - sum(power));
    if (lacking.every((x) => Math.abs(x) < ROUNDING * number)) return factors;
    const slopes = new LuDecomposition(POWERS.map((m) => POWERS.map((n) => sum(m + n))));
    if (slopes.isSingular()) return undefined;
    const changes = slopes.solve(Matrix.columnVector(lacking)).to1DArray();
    POWERS.forEach((power, k) =>
      p.forEach((each, i) => (factors[i] *= Math.exp(changes[k] * (each / unit) ** power))),
    );
  }
  return undefined;
}

/**
 * A positive f for a state with a negative tail. Such a tail is noise about zero, so lifting half of
 * it adds much to ⟨p²⟩. That is taken back too, where it can be, and not from ⟨1/p⟩.
 */
export function withoutNegativeTail(grid: Grid, y: Float64Array): Float64Array {
  const lifted = restorePositivity(grid, y, y);
  const factors = lifted !== y && matchingFactors(grid, lifted, radialSums(grid, y));
  if (!factors) return lifted;
  return lifted.map((value, node) =>
    Math.max(value * factors[Math.floor(node / grid.rays)], LEAST),
  );
}
