// f is never negative, and for fermions never above 1. Steps keep that only to their accuracy.
import {
  angularMean,
  energyMomentum,
  mapState,
  mostOccupancy,
  radialMoments,
  rayDirections,
  type Grid,
} from '@ektlab/grids';
import { LuDecomposition, Matrix, solve } from 'ml-matrix';

/** Far below what any kernel sees, and far above where arithmetic underflows. */
const LEAST = 1e-100;

const POWERS = [-1, 0, 1, 2];
const NEWTON_STEPS = 20;
const ROUNDING = 1e-13;

/** Whether every value of `y`, which is `yPerF` × f, lies within its bounds. */
function isWithinBounds({ shells, rays }: Grid, y: Float64Array, yPerF: number): boolean {
  for (const { species, start } of shells) {
    const most = yPerF * mostOccupancy(species);
    for (let node = start; node < start + rays; node++) {
      if (!(y[node] >= 0 && y[node] <= most)) return false;
    }
  }
  return true;
}

/** `f` cut off at its bounds. The stages of a step can pass them, where no kernel is defined. */
export function clipped(grid: Grid, f: Float64Array): Float64Array {
  if (isWithinBounds(grid, f, 1)) return f;
  const within = f.slice();
  for (const { species, start } of grid.shells) {
    const most = mostOccupancy(species);
    for (let node = start; node < start + grid.rays; node++) {
      if (f[node] < 0) within[node] = 0;
      else if (f[node] > most) within[node] = most;
    }
  }
  return within;
}

/** The energy that the negative values of `y` take away, over that of `y`. */
export function negativeShare(grid: Grid, y: Float64Array): number {
  const { shells, rays, volume } = grid;
  let [lacking, energy] = [0, 0];
  for (const { p, start } of shells) {
    for (let node = start; node < start + rays; node++) {
      const held = volume[node] * p * y[node];
      energy += held;
      if (held < 0) lacking -= held;
    }
  }
  return lacking / energy;
}

/** Mends `y` in place, on a `grid` that lists only the shells of one species. */
function restoreSpecies(grid: Grid, y: Float64Array, before: Float64Array, most: number): void {
  const { shells, rays } = grid;
  const [wantedNumber, wantedEnergy] = radialMoments(grid, y, [0, 1]);
  const movable = new Float64Array(y.length);
  for (const { start } of shells) {
    for (let node = start; node < start + rays; node++) {
      if (y[node] < 0) y[node] = Math.max(Math.min(-y[node], before[node] / 10), LEAST);
      else if (y[node] > most) {
        y[node] = most - Math.max(Math.min(y[node] - most, (most - before[node]) / 10), 0);
      }
      movable[node] = y[node] * (1 - y[node] / most);
    }
  }

  const [heldNumber, heldEnergy] = radialMoments(grid, y, [0, 1]);
  const [number, energy, p2] = radialMoments(grid, movable, [0, 1, 2]);
  const determinant = number * p2 - energy ** 2;
  const [lessNumber, lessEnergy] = [heldNumber - wantedNumber, heldEnergy - wantedEnergy];
  const offset = (lessNumber * p2 - lessEnergy * energy) / determinant;
  const slope = (lessEnergy * number - lessNumber * energy) / determinant;
  const factors = shells.map(({ p }) => 1 - offset - slope * p);
  // A state of nearly one momentum cannot have both put right, and then energy comes first.
  if (!(determinant > 1e-6 * number * p2 && factors.every((factor) => factor > 0.5))) {
    factors.fill(energy > 0 ? Math.max(1 - lessEnergy / energy, 0) : 1);
  }
  shells.forEach(({ start }, i) => {
    for (let node = start; node < start + rays; node++) {
      y[node] = Math.min(y[node] - movable[node] + factors[i] * movable[node], most);
    }
  });
}

/**
 * Gives `y` the energy and momentum of `wanted` in place, by a factor linear in the direction. That
 * is counted from each shell's mean direction, so that mending the momentum keeps the number. All
 * species take part, since one that is nearly empty or full cannot make up for its own mending.
 */
function restoreFourMomentum(
  grid: Grid,
  y: Float64Array,
  wanted: Float64Array,
  yPerF: number,
): void {
  const [due, held] = [wanted, y].map((state) => energyMomentum(grid, state).tensor[0]);
  const lacking = due.map((value, axis) => value - held[axis]);
  if (!(due[0] > 0 && Math.hypot(...lacking) > ROUNDING * due[0])) return;
  const movable = mapState(grid, y, (species, f) => f * (1 - f / (yPerF * mostOccupancy(species))));
  const { shells, rays, volume } = grid;
  const energies = new Matrix(
    shells.map(({ p, start }) =>
      movable.subarray(start, start + rays).map((f, ray) => p * volume[start + ray] * f),
    ),
  );
  const velocities = new Matrix(rayDirections(grid).map((direction) => [1, ...direction]));
  const fourMomenta = energies.mmul(velocities);
  const drifts = new Matrix(
    fourMomenta.to2DArray().map(([e, ...flux]) => [0, ...flux.map((x) => (e > 0 ? x / e : 0))]),
  );
  const slopes = velocities
    .transpose()
    .mulRowVector(energies.sum('column'))
    .mmul(velocities)
    .sub(fourMomenta.transpose().mmul(drifts));
  const solution = solve(slopes, Matrix.columnVector(lacking), true);
  const [ofRay, ofShell] = [velocities, drifts].map((part) => part.mmul(solution).to1DArray());
  shells.forEach(({ start }, i) => {
    for (let ray = 0; ray < rays; ray++) {
      y[start + ray] += Math.min(Math.max(ofRay[ray] - ofShell[i], -1), 1) * movable[start + ray];
    }
  });
}

/**
 * `y`, which is `yPerF` × f, with each value that has passed a bound put back inside, by a small
 * part of the room that it had `before`. Each species gets its number and energy back, by a factor
 * linear in p, which for fermions acts on f(1 − f), and the plasma gets its momentum back. Any
 * drift of the kernel's stays.
 */
export function restoreBounds(
  grid: Grid,
  y: Float64Array,
  before: Float64Array,
  yPerF = 1,
): Float64Array {
  let restored = y;
  for (const species of grid.plasma.species) {
    const own = { ...grid, shells: grid.shells.filter((shell) => shell.species === species) };
    if (isWithinBounds(own, y, yPerF)) continue;
    restored = restored.slice();
    restoreSpecies(own, restored, before, yPerF * mostOccupancy(species));
  }
  if (restored !== y) restoreFourMomentum(grid, restored, y, yPerF);
  return restored;
}

/** Factors exp(a/p + b + cp + dp²) that give `f` the `wanted` sums, by Newton's method, if it finds any. */
function matchingFactors(grid: Grid, f: Float64Array, wanted: number[]): Float64Array | undefined {
  const p = Float64Array.from(grid.shells, (shell) => shell.p);
  const shells = angularMean(grid, f).map((mean, i) => mean * grid.shells[i].volume);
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
  const lifted = restoreBounds(grid, y, y);
  const factors = lifted !== y && matchingFactors(grid, lifted, radialMoments(grid, y, POWERS));
  if (!factors) return lifted;
  return mapState(grid, lifted, (species, value, node) => {
    const matched = value * factors[Math.floor(node / grid.rays)];
    return Math.min(Math.max(matched, LEAST), mostOccupancy(species));
  });
}
