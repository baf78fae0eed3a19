import { statisticsSign, type Grid } from '@ektlab/grids';
import { EigenvalueDecomposition } from 'ml-matrix';
import { boostDirections, directionsOf } from './directions.js';
import { finalEquilibrium, type FinalEquilibrium } from './final-equilibrium.js';
import { rayTensor, sumOverRays } from './ray-sums.js';

/** What is compared with the training data. None depends on temperature, frame or orientation. */
export const DESCRIPTORS = {
  invP: '⟨1/p⟩ over its thermal value',
  number: 'the number density over its thermal value',
  p2: '⟨p²⟩ over its thermal value',
  scatterers: '⟨f(1+f)⟩ over its thermal value',
  peak: 'the peak of p³f over its thermal value',
  leastPressure: 'the least pressure over the energy',
  greatestPressure: 'the greatest pressure over the energy',
} as const;

export type Descriptor = keyof typeof DESCRIPTORS;
export type StateDescription = Record<Descriptor, number>;

/** The least and the greatest value of each descriptor in the training data. */
export type TrainingRange = Record<Descriptor, readonly [least: number, greatest: number]>;

export const DESCRIPTOR_NAMES = Object.keys(DESCRIPTORS) as Descriptor[];

/** A range is widened by this much in the logarithm, so that one of zero width has a scale. */
export const MARGIN = 0.03;
/** A smaller velocity is rounding. */
const LEAST_VELOCITY = 1e-12;

export function byDescriptor<T>(value: (name: Descriptor) => T): Record<Descriptor, T> {
  const entries = DESCRIPTOR_NAMES.map((name) => [name, value(name)]);
  return Object.fromEntries(entries) as Record<Descriptor, T>;
}

/** The same as `measure` where no ray is stretched, so that sums over a shell come first. */
function measureAtRest(grid: Grid, f: Float64Array): StateDescription {
  const { shells, rays, rayShare } = grid;
  const energy = new Float64Array(rays);
  const sums = { invP: 0, number: 0, p2: 0, scatterers: 0, peak: 0 };
  for (const { species, p, volume, start } of shells) {
    const weight = volume * p;
    let mean = 0;
    let meanSquare = 0;
    let most = 0;
    for (let ray = 0; ray < rays; ray++) {
      const occupancy = f[start + ray];
      const share = rayShare[ray] * occupancy;
      mean += share;
      meanSquare += share * occupancy;
      energy[ray] += weight * occupancy;
      if (occupancy > most) most = occupancy;
    }
    sums.invP += (volume * mean) / p;
    sums.number += volume * mean;
    sums.p2 += weight * p * mean;
    sums.scatterers += volume * (mean + statisticsSign(species) * meanSquare);
    sums.peak = Math.max(sums.peak, p ** 3 * most);
  }
  return { ...sums, ...extremePressures(rayTensor(directionsOf(grid), energy)) };
}

function measure(grid: Grid, f: Float64Array, equilibrium: FinalEquilibrium): StateDescription {
  if (Math.hypot(...equilibrium.velocity) < LEAST_VELOCITY) return measureAtRest(grid, f);
  const { shells, rays } = grid;
  const boosted = boostDirections(directionsOf(grid), equilibrium.velocity);
  const [invP, number, energy, p2, scatterers] = Array.from(
    { length: 5 },
    () => new Float64Array(rays),
  );
  let peak = 0;
  for (const { species, p, volume, start } of shells) {
    const sign = statisticsSign(species);
    for (let ray = 0; ray < rays; ray++) {
      const stretch = boosted.doppler[ray];
      const momentum = p * stretch;
      const occupancy = f[start + ray];
      const particles = volume * stretch * stretch * stretch * occupancy;
      invP[ray] += particles / momentum;
      number[ray] += particles;
      energy[ray] += particles * momentum;
      p2[ray] += particles * momentum * momentum;
      scatterers[ray] += particles * (1 + sign * occupancy);
      peak = Math.max(peak, momentum * momentum * momentum * occupancy);
    }
  }
  return {
    invP: sumOverRays(boosted, invP),
    number: sumOverRays(boosted, number),
    p2: sumOverRays(boosted, p2),
    scatterers: sumOverRays(boosted, scatterers),
    peak,
    ...extremePressures(rayTensor(boosted, energy)),
  };
}

function extremePressures(
  tensor: number[][],
): Pick<StateDescription, 'leastPressure' | 'greatestPressure'> {
  const pressures = pressureShares(tensor);
  return {
    leastPressure: Math.max(Math.min(...pressures), 1e-6),
    greatestPressure: Math.max(...pressures),
  };
}

function pressureShares([[energy], ...rest]: number[][]): number[] {
  const stress = rest.map((row) => row.slice(1).map((value) => value / energy));
  if (stress.length === 0) return [1 / 3];
  if (stress.length === 1) return [stress[0][0], (1 - stress[0][0]) / 2];
  return new EigenvalueDecomposition(stress, { assumeSymmetric: true }).realEigenvalues;
}

const thermalMeasures = new WeakMap<FinalEquilibrium, StateDescription>();

export function describeState(
  grid: Grid,
  f: Float64Array,
  equilibrium = finalEquilibrium(grid, f),
): StateDescription {
  const own = measure(grid, f, equilibrium);
  const thermal = thermalMeasures.get(equilibrium) ?? measure(grid, equilibrium.f, equilibrium);
  thermalMeasures.set(equilibrium, thermal);
  // Dividing by the thermal pressures too takes out the error of the angular quadrature.
  return byDescriptor((name) => own[name] / thermal[name] / (name.endsWith('Pressure') ? 3 : 1));
}

/** The range that holds equilibrium alone. */
export const THERMAL_RANGE: TrainingRange = byDescriptor((name) =>
  name.endsWith('Pressure') ? [1 / 3, 1 / 3] : [1, 1],
);

export function rangeWith(range: TrainingRange, state: StateDescription): TrainingRange {
  return byDescriptor((name) => [
    Math.min(range[name][0], state[name]),
    Math.max(range[name][1], state[name]),
  ]);
}

/** The least range that holds all of these. */
export function spanOfRanges(ranges: readonly TrainingRange[]): TrainingRange {
  return byDescriptor((name) => [
    Math.min(...ranges.map((range) => range[name][0])),
    Math.max(...ranges.map((range) => range[name][1])),
  ]);
}

/** The range in which every one of these was trained. */
export function commonRange(ranges: readonly TrainingRange[]): TrainingRange {
  return byDescriptor((name) => [
    Math.max(...ranges.map((range) => range[name][0])),
    Math.min(...ranges.map((range) => range[name][1])),
  ]);
}

/** A descriptor on a logarithmic scale that runs from −1 to 1 over the training range. */
function position(range: TrainingRange, name: Descriptor, value: number): number {
  const [low, high] = range[name].map(Math.log);
  return (Math.log(value) - (low + high) / 2) / ((high - low) / 2 + MARGIN);
}

function positions(range: TrainingRange, state: StateDescription): Record<Descriptor, number> {
  return byDescriptor((name) => position(range, name, state[name]));
}

/** At most 1 inside the training range, and larger the further outside it. */
export function novelty(range: TrainingRange, state: StateDescription): number {
  return Math.max(...Object.values(positions(range, state)).map(Math.abs));
}

/** How unlike two states are; opposite ends of one descriptor's range are 2 apart. */
export function stateDistance(
  range: TrainingRange,
  first: StateDescription,
  second: StateDescription,
): number {
  const [a, b] = [positions(range, first), positions(range, second)];
  return Math.hypot(...DESCRIPTOR_NAMES.map((name) => a[name] - b[name]));
}

export function descriptorsOutside(
  range: TrainingRange,
  state: Partial<StateDescription>,
): [name: Descriptor, value: number][] {
  return DESCRIPTOR_NAMES.flatMap((name) => {
    const value = state[name];
    return value === undefined || Math.abs(position(range, name, value)) <= 1
      ? []
      : [[name, value]];
  });
}
