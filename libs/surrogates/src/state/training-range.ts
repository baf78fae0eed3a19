import { statisticsSign, type Grid } from '@ektlab/grids';
import { EigenvalueDecomposition } from 'ml-matrix';
import { boostDirections, directionsOf } from './directions.js';
import { finalEquilibrium, type FinalEquilibrium } from './final-equilibrium.js';
import { rayTensor } from './ray-sums.js';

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

type Descriptor = keyof typeof DESCRIPTORS;
export type StateDescription = Record<Descriptor, number>;

/** The least and the greatest value of each descriptor in the training data. */
export type TrainingRange = Record<Descriptor, readonly [least: number, greatest: number]>;

export const DESCRIPTOR_NAMES = Object.keys(DESCRIPTORS) as Descriptor[];

/** A range is widened by this much in the logarithm, so that one of zero width has a scale. */
export const MARGIN = 0.03;

export function byDescriptor<T>(value: (name: Descriptor) => T): Record<Descriptor, T> {
  const entries = DESCRIPTOR_NAMES.map((name) => [name, value(name)]);
  return Object.fromEntries(entries) as Record<Descriptor, T>;
}

function pressureShares([[energy], ...rest]: number[][]): number[] {
  const stress = rest.map((row) => row.slice(1).map((value) => value / energy));
  if (stress.length === 0) return [1 / 3];
  if (stress.length === 1) return [stress[0][0], (1 - stress[0][0]) / 2];
  return new EigenvalueDecomposition(stress, { assumeSymmetric: true }).realEigenvalues;
}

type Boosted = ReturnType<typeof boostDirections>;

/** A boost stretches a ray's momenta by D and divides its share by D², so ⟨pⁿ⟩ gains Dⁿ⁺¹ there. */
function measure({ shells, rays, rayShare }: Grid, f: Float64Array, to: Boosted): StateDescription {
  const { doppler } = to;
  const energy = new Float64Array(rays);
  const sums = { invP: 0, number: 0, p2: 0, scatterers: 0, peak: 0 };
  for (const { species, p, volume, start } of shells) {
    const weight = volume * p;
    let plain = 0;
    let once = 0;
    let thrice = 0;
    let squares = 0;
    let most = 0;
    for (let ray = 0; ray < rays; ray++) {
      const occupancy = f[start + ray];
      const stretch = doppler[ray];
      const cubed = stretch * stretch * stretch * occupancy;
      const part = rayShare[ray] * occupancy;
      plain += part;
      once += part * stretch;
      squares += part * stretch * occupancy;
      thrice += rayShare[ray] * cubed;
      energy[ray] += weight * stretch * cubed;
      if (cubed > most) most = cubed;
    }
    sums.invP += (volume * plain) / p;
    sums.number += volume * once;
    sums.p2 += weight * p * thrice;
    sums.scatterers += volume * (once + statisticsSign(species) * squares);
    sums.peak = Math.max(sums.peak, p ** 3 * most);
  }
  const pressures = pressureShares(rayTensor(to, energy));
  const leastPressure = Math.max(Math.min(...pressures), 1e-6);
  return { ...sums, leastPressure, greatestPressure: Math.max(...pressures) };
}

/** The rays in an equilibrium's rest frame, and its own measures. */
const frames = new WeakMap<FinalEquilibrium, { rays: Boosted; thermal: StateDescription }>();

export function describeState(
  grid: Grid,
  f: Float64Array,
  equilibrium = finalEquilibrium(grid, f),
): StateDescription {
  const known = frames.get(equilibrium);
  const rays = known?.rays ?? boostDirections(directionsOf(grid), equilibrium.velocity);
  const thermal = known?.thermal ?? measure(grid, equilibrium.f, rays);
  frames.set(equilibrium, { rays, thermal });
  const own = measure(grid, f, rays);
  // Dividing by the thermal pressures too takes out the error of the angular quadrature.
  return byDescriptor((name) => own[name] / thermal[name] / (name.endsWith('Pressure') ? 3 : 1));
}

/** The range that holds equilibrium alone. */
export const THERMAL_RANGE: TrainingRange = byDescriptor((name) =>
  name.endsWith('Pressure') ? [1 / 3, 1 / 3] : [1, 1],
);

/** The least range that holds all of these. */
export function spanOfRanges(ranges: readonly TrainingRange[]): TrainingRange {
  return byDescriptor((name) => [
    Math.min(...ranges.map((range) => range[name][0])),
    Math.max(...ranges.map((range) => range[name][1])),
  ]);
}

export function rangeWith(range: TrainingRange, state: StateDescription): TrainingRange {
  return spanOfRanges([range, byDescriptor((name) => [state[name], state[name]])]);
}

/** The range in which every one of these was trained. */
export function commonRange(ranges: readonly TrainingRange[]): TrainingRange {
  return byDescriptor((name) => [
    Math.max(...ranges.map((range) => range[name][0])),
    Math.min(...ranges.map((range) => range[name][1])),
  ]);
}

/** Each descriptor on a logarithmic scale that runs from −1 to 1 over the training range, or 0. */
function positions(range: TrainingRange, state: Partial<StateDescription>): number[] {
  return DESCRIPTOR_NAMES.map((name) => {
    const [low, high] = range[name].map(Math.log);
    const offset = state[name] === undefined ? 0 : Math.log(state[name]) - (low + high) / 2;
    return offset / ((high - low) / 2 + MARGIN);
  });
}

/** At most 1 inside the training range, and larger the further outside it. */
export function novelty(range: TrainingRange, state: StateDescription): number {
  return Math.max(...positions(range, state).map(Math.abs));
}

/** How unlike two states are; opposite ends of one descriptor's range are 2 apart. */
export function stateDistance(
  range: TrainingRange,
  first: StateDescription,
  second: StateDescription,
): number {
  const [a, b] = [positions(range, first), positions(range, second)];
  return Math.hypot(...a.map((position, k) => position - b[k]));
}

export function descriptorsOutside(
  range: TrainingRange,
  state: Partial<StateDescription>,
): Descriptor[] {
  const places = positions(range, state);
  return DESCRIPTOR_NAMES.filter((_, k) => !(Math.abs(places[k]) <= 1));
}
