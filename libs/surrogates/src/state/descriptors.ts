// What is compared with the training data. Nothing here depends on temperature, frame or orientation.
import { mapValues } from '@ektlab/base';
import { flavoursOf, GLUON, QUARK, statisticsSign, type Grid, type Species } from '@ektlab/grids';
import { EigenvalueDecomposition } from 'ml-matrix';
import { boostDirections, directionsOf } from './directions.js';
import { finalEquilibrium, type FinalEquilibrium } from './final-equilibrium.js';
import { rayTensor, sumOverRays } from './ray-sums.js';

const GLUON_DESCRIPTORS = {
  invP: '⟨1/p⟩ over its thermal value',
  number: 'the number density over its thermal value',
  p2: '⟨p²⟩ over its thermal value',
  scatterers: '⟨f(1+f)⟩ over its thermal value',
  peak: 'the peak of p³f over its thermal value',
};

/** Those of every state. The pressures are the whole plasma's. */
export const DESCRIPTORS = {
  ...GLUON_DESCRIPTORS,
  leastPressure: 'the least pressure over the energy',
  greatestPressure: 'the greatest pressure over the energy',
};

/** Those of a plasma with quarks. All are 0 before the first quark is made. */
export const QUARK_DESCRIPTORS = {
  quarkInvP: `the quarks' ⟨1/p⟩ over its thermal value`,
  quarkNumber: `the quarks' number density over its thermal value`,
  quarkEnergy: `the quarks' share of the energy over its thermal value`,
  quarkPeak: `the peak of the quarks' p³f over its thermal value`,
};

const TITLES = { ...DESCRIPTORS, ...QUARK_DESCRIPTORS };

export type Descriptor = keyof typeof TITLES;

export type ByDescriptor<T> = Record<keyof typeof DESCRIPTORS, T> &
  Partial<Record<keyof typeof QUARK_DESCRIPTORS, T>>;

export type StateDescription = ByDescriptor<number>;

/** Those that any of these states or ranges has, in the order of a card. */
export function descriptorsOf(...holders: readonly Partial<ByDescriptor<unknown>>[]): Descriptor[] {
  const all = Object.keys(TITLES) as Descriptor[];
  return all.filter((name) => holders.some((holder) => holder[name] !== undefined));
}

export function titleOf(name: Descriptor, hasQuarks: boolean): string {
  return hasQuarks && name in GLUON_DESCRIPTORS ? `for the gluons, ${TITLES[name]}` : TITLES[name];
}

export function thermalValueOf(name: Descriptor): number {
  return name.endsWith('Pressure') ? 1 / 3 : 1;
}

/** A pressure or the gluons may vanish, but they are compared by their logarithms. */
const LEAST_VALUE = 1e-6;

function pressureShares([[energy], ...rest]: number[][]): number[] {
  const stress = rest.map((row) => row.slice(1).map((value) => value / energy));
  if (stress.length === 0) return [1 / 3];
  if (stress.length === 1) return [stress[0][0], (1 - stress[0][0]) / 2];
  return new EigenvalueDecomposition(stress, { assumeSymmetric: true }).realEigenvalues;
}

type Boosted = ReturnType<typeof boostDirections>;
type SpeciesSums = Record<keyof typeof GLUON_DESCRIPTORS, number> & { energy: Float64Array };

/** A boost stretches a ray's momenta by D and divides its share by D², so ⟨pⁿ⟩ gains Dⁿ⁺¹ there. */
function sumSpecies(grid: Grid, f: Float64Array, { doppler }: Boosted, own: Species): SpeciesSums {
  const { shells, rays, rayShare } = grid;
  const energy = new Float64Array(rays);
  const sums = { invP: 0, number: 0, p2: 0, scatterers: 0, peak: 0, energy };
  for (const { species, p, volume, start } of shells) {
    if (species.name !== own.name) continue;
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
  return sums;
}

function measure(grid: Grid, f: Float64Array, to: Boosted): StateDescription {
  const { energy, ...gluons } = sumSpecies(grid, f, to, GLUON);
  const quarks = sumSpecies(grid, f, to, QUARK);
  const whole = energy.map((value, ray) => value + quarks.energy[ray]);
  const pressures = pressureShares(rayTensor(to, whole));
  return {
    ...gluons,
    leastPressure: Math.min(...pressures),
    greatestPressure: Math.max(...pressures),
    ...(flavoursOf(grid.plasma) > 0 && {
      quarkInvP: quarks.invP,
      quarkNumber: quarks.number,
      quarkEnergy: sumOverRays(to, quarks.energy),
      quarkPeak: quarks.peak,
    }),
  };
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
  // Dividing by the thermal pressures too takes out the error of the angular quadrature.
  return mapValues(measure(grid, f, rays), (value: number, name: Descriptor) => {
    const ratio = (value / (thermal[name] ?? NaN)) * thermalValueOf(name);
    return Math.max(ratio, name in QUARK_DESCRIPTORS ? 0 : LEAST_VALUE);
  });
}
