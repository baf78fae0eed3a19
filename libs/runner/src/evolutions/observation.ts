import { mapValues } from '@ektlab/base';
import type { Frame } from '@ektlab/evolution';
import {
  angularMean,
  differentialMoment,
  equilibriumOf,
  gridTemperature,
  moments,
  namedMoments,
  quarkKey,
  speciesGrids,
  speciesMoments,
  speciesParts,
  sphericalMoment,
  splitKey,
  type Grid,
  type GridNodes,
  type MomentAxis,
  type MomentIndex,
} from '@ektlab/grids';
import type { LabelledState, Rates } from '@ektlab/kernels';
import { heldMoments } from '@ektlab/surrogates';
import type { Breakdown, ORIGIN, Profile } from '@ektlab/workspace';

/** An initial state, and the times at which to look at its evolution. The first is its own. */
export interface InitialCondition {
  readonly name: string;
  /** All that was asked for in making it, as plain data. It stands for the start in fingerprints. */
  readonly [ORIGIN]: object;
  readonly unseenForm: boolean;
  readonly grid: GridNodes;
  readonly f: Float64Array;
  readonly times: readonly number[];
  readonly expansion: boolean;
  /** The earliest late time, for a start whose times follow from the coupling. */
  readonly lateTime?: number;
  /** Its own λ, in an experiment with a range. Without it, the usual one of that range holds. */
  readonly lambda?: number;
}

export type Curve = Pick<Profile, 'quantity' | 'axis' | 'x'> & { readonly y: readonly number[] };

/** What is kept of one evolution, by the solver or by one member. */
export interface Observation {
  /** By time. */
  readonly moments: readonly Readonly<Record<string, number>>[];
  readonly curves: readonly (readonly Curve[])[];
  readonly late?: Breakdown['late'];
  /** Those with an f below 0, or an f_q above 1. */
  readonly negativeStates: number;
  /** Processor time up to the last of the start's times. */
  readonly seconds: number;
}

/** A member's evolution that broke down. Those that older workspaces keep have `failure` alone. */
export interface BrokenEvolution {
  readonly failure: string;
  /** The last time that it reached, and what was seen until then. */
  readonly t?: number;
  readonly partial?: Observation;
}

/** The paper's moments, those of them that it shows differentially, and along which axes. */
const SPHERICAL_MOMENTS = ['000', '100', '200', '220', '222', '240'];
const DIFFERENTIAL_MOMENTS: readonly (readonly [string, MomentAxis])[] = [
  ['200', 'p'],
  ['220', 'p'],
  ['200', 'cosTheta'],
  ['200', 'phi'],
];

function indexOf(digits: string): MomentIndex {
  const [n, l, m] = [...digits].map(Number);
  return { n, l, m };
}

/** Each species' moments. M_nlm are in units of the whole plasma's temperature. */
export function observeMoments(
  grid: Grid,
  f: Float64Array,
  reducedTo?: readonly string[],
): Record<string, number> {
  const temperature = gridTemperature(grid, f);
  const shown = (grid.symmetry === 'isotropic' ? [] : SPHERICAL_MOMENTS).filter(
    (digits) => grid.symmetry === 'none' || digits.endsWith('0'),
  );
  return namedMoments(grid, f, (own, part) => {
    const spherical = shown.map((digits) => [
      `M${digits}`,
      sphericalMoment(own, part, indexOf(digits), temperature).re,
    ]);
    return heldMoments({ ...moments(own, part), ...Object.fromEntries(spherical) }, reducedTo);
  });
}

function curvesOfSpecies(grid: Grid, state: LabelledState, temperature: number): Curve[] {
  const radial = Object.entries(state).map(([quantity, values]): Curve => ({
    quantity,
    axis: 'p',
    x: [...grid.p],
    y: [...angularMean(grid, values)],
  }));
  if (grid.symmetry === 'isotropic') return radial;
  const differential = DIFFERENTIAL_MOMENTS.filter(
    ([, axis]) => axis !== 'phi' || grid.symmetry === 'none',
  ).map(([digits, axis]): Curve => {
    const { nodes, re } = differentialMoment(grid, state.f, indexOf(digits), temperature, axis);
    return { quantity: `M${digits}`, axis, x: [...nodes], y: [...re] };
  });
  return [...radial, ...differential];
}

export function observeCurves(grid: Grid, f: Float64Array, rates: Rates): Curve[] {
  const temperature = gridTemperature(grid, f);
  const whole = { f, elastic: rates.elastic, inelastic: rates.inelastic };
  const [gluons, quarks = []] = speciesGrids(grid).map((own, at) => {
    const state = mapValues(whole, (values) => speciesParts(grid, values)[at]);
    return curvesOfSpecies(own, state, temperature);
  });
  return [...gluons, ...quarks.map((curve) => ({ ...curve, quantity: quarkKey(curve.quantity) }))];
}

/** Those of the moments that members hold whose state is reduced to some. */
export function held<Name extends string>(
  names: readonly Name[],
  reducedTo?: readonly string[],
): Name[] {
  return names.filter((name) => !reducedTo || reducedTo.includes(splitKey(name).name));
}

/** How far each state is from the equilibrium that the first should reach, and from its energy. */
export function observeApproach(
  frames: readonly Frame[],
  reducedTo?: readonly string[],
): NonNullable<Observation['late']> {
  const [{ grid, f: first }] = frames;
  const equilibrium = speciesMoments(grid, equilibriumOf(grid, first));
  const energies = frames.map(({ f }) => moments(grid, f).energy);
  const names = held(['invP', 'number', 'p2', 'pxx', 'pyy', 'pzz'] as const, reducedTo);
  return {
    times: frames.map(({ t }) => t),
    distance: frames.map(({ f }) =>
      Math.max(
        ...speciesMoments(grid, f).flatMap((now, at) =>
          names.map((name) => Math.abs(now[name] / equilibrium[at][name] - 1)),
        ),
      ),
    ),
    energyDrift: energies.map((energy) => energy / energies[0] - 1),
  };
}
