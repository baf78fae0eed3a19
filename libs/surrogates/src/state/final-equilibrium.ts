import { InputError } from '@ektlab/base';
import { gridTemperature, occupancyAt, statisticsSign, type Grid } from '@ektlab/grids';
import { directionsOf, projectOnRays } from './directions.js';
import { fourMomentum, rayTensor, solveGram } from './ray-sums.js';

/** The thermal state on a grid that has a given energy and momentum: where an evolution ends. */
export interface FinalEquilibrium {
  readonly temperature: number;
  /** Along the axes of `Directions`. */
  readonly velocity: readonly number[];

  readonly f: Float64Array;
}

/** A state, and where it will end. */
export interface RelaxingState {
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly equilibrium: FinalEquilibrium;
}

/** Energy and momentum count as matched, or as unchanged, within this share of the energy. */
const TOLERANCE = 1e-13;
const MOST_STEPS = 60;

export function energyAlongRays({ shells, rays }: Grid, f: Float64Array): Float64Array {
  const energy = new Float64Array(rays);
  for (const { p, volume, start } of shells) {
    const weight = volume * p;
    for (let ray = 0; ray < rays; ray++) energy[ray] += weight * f[start + ray];
  }
  return energy;
}

/** The state that is thermal along each ray, with β = `coldness`. */
function thermalAlongRays({ shells, rays, size }: Grid, coldness: Float64Array): Float64Array {
  const f = new Float64Array(size);
  for (const { species, p, start } of shells) {
    let occupancy = 0;
    for (let ray = 0; ray < rays; ray++) {
      if (ray === 0 || coldness[ray] !== coldness[ray - 1]) {
        occupancy = occupancyAt(species, coldness[ray] * p);
      }
      f[start + ray] = occupancy;
    }
  }
  return f;
}

/** −∂(energy)/∂β along each ray. */
export function heatCapacity({ shells, rays }: Grid, f: Float64Array): Float64Array {
  const capacity = new Float64Array(rays);
  for (const { species, p, volume, start } of shells) {
    const weight = volume * p ** 2;
    const sign = statisticsSign(species);
    for (let ray = 0; ray < rays; ray++) {
      capacity[ray] += weight * f[start + ray] * (1 + sign * f[start + ray]);
    }
  }
  return capacity;
}

function agree(a: readonly number[], b: readonly number[], tolerance = TOLERANCE): boolean {
  return a.every((value, k) => Math.abs(value - b[k]) <= tolerance * b[0]);
}

/** Newton's method on the four-vector in β = β⁰ + b·n, starting from rest. */
function match(grid: Grid, state: Float64Array, target: number[]): FinalEquilibrium | undefined {
  const directions = directionsOf(grid);
  let beta = target.map((_, k) => (k === 0 ? 1 / gridTemperature(grid, state) : 0));
  for (let step = 0; step < MOST_STEPS; step++) {
    const [rest, ...flow] = beta;
    const coldness = projectOnRays(directions, flow).map((along) => rest + along);
    const f = thermalAlongRays(grid, coldness);
    const reached = fourMomentum(directions, energyAlongRays(grid, f));
    const margin = rest - Math.hypot(...flow);
    if (!Number.isFinite(reached[0])) break;
    if (agree(reached, target)) {
      const temperature = 1 / Math.sqrt(margin * (2 * rest - margin));
      return { temperature, velocity: flow.map((value) => -value / rest), f };
    }
    const excess = reached.map((value, k) => value - target[k]);
    const [change] = solveGram(rayTensor(directions, heatCapacity(grid, f)), [excess]);
    // Going at most half way to the light cone keeps β positive on every ray.
    const approach = Math.hypot(...change.slice(1).map((value, k) => value + flow[k]));
    const loss = margin - (rest + change[0] - approach);
    const length = loss > margin / 2 ? margin / 2 / loss : 1;
    beta = beta.map((value, k) => value + length * change[k]);
  }
  return undefined;
}

/**
 * Finds final equilibria on one grid, and keeps the last, since collisions do not change it. There
 * is none for a state without energy, or with nearly all of it on one ray.
 */
export function createEquilibriumFinder(
  grid: Grid,
  tolerance = TOLERANCE,
): (f: Float64Array) => FinalEquilibrium | undefined {
  let last: { target: number[]; equilibrium?: FinalEquilibrium } | undefined;
  return (f) => {
    const target = fourMomentum(directionsOf(grid), energyAlongRays(grid, f));
    if (!(Math.hypot(...target.slice(1)) < target[0] && target[0] < Infinity)) return undefined;
    if (!last || !agree(target, last.target, tolerance))
      last = { target, equilibrium: match(grid, f, target) };
    return last.equilibrium;
  };
}

export function finalEquilibrium(
  grid: Grid,
  f: Float64Array,
  find = createEquilibriumFinder(grid),
): FinalEquilibrium {
  const equilibrium = find(f);
  if (equilibrium) return equilibrium;
  throw new InputError(
    "No thermal state on this grid has the state's energy and momentum: nearly all its " +
      'particles move in one direction. Give it in a frame nearer to rest, or use the solver.',
  );
}

/** Stored states all have one energy and no momentum, up to their rounding to single precision. */
export function equilibriumOfStored(grid: Grid): (f: Float64Array) => FinalEquilibrium {
  const find = createEquilibriumFinder(grid, 3e-7);
  return (f) => finalEquilibrium(grid, f, find);
}
