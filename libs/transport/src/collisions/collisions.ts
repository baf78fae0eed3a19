import type { Plasma, Species } from '@ektlab/grids';
import type { RayFan, Rays } from '../rays/rays.js';
import type { Start } from '../starts/spectrum.js';

/** The power of the channels that hold energy. */
export const ENERGY_POWER = 3;

/**
 * One of the values on a ray: the moment ∫ pⁿ f dp of a species, or a part of it. The power n sets
 * how it redshifts. A ray's energy is the sum of its channels with n = 3, in GeV/fm³, such that
 * T^ττ = Σ share × energy. Other channels have any unit that suits single precision.
 */
export interface Channel {
  readonly species: Species;
  readonly power: number;
}

/** These powers for each species of a plasma in turn. */
export function channelsOf(plasma: Plasma, powers: readonly number[]): Channel[] {
  return plasma.species.flatMap((species) => powers.map((power) => ({ species, power })));
}

/** What collisions may know of the run that they serve. Plain data. */
export interface RunOutline {
  readonly plasma: Plasma;
  readonly fan: RayFan;
  readonly start: Start;
  /** The first and the last time of the lattice, in fm. */
  readonly from: number;
  readonly to: number;
  /** Only in a run from τ = 0: when its hottest cell begins to collide, if that is before `from`, or else `from`. */
  readonly since?: number;
  /** The temperature in GeV that belongs to the largest T^ττ at the earlier of those times. */
  readonly hottest: number;
}

/** Collisions act for `duration` fm of laboratory time, on the rays as they are at `time`. */
export interface CollisionStep {
  /** Counts the steps from 0, for seeds. */
  readonly index: number;
  readonly time: number;
  readonly duration: number;
  readonly rays: Rays;
}

/** One end of a quantity's range of validity. */
export interface RangeLimit {
  /** As a sentence names it. */
  readonly quantity: string;
  readonly end: 'least' | 'most';
  readonly bound: number;
}

/** Which of the model's `limits` a whole cell has passed, and with what value. */
export interface PassedLimit {
  readonly limit: number;
  readonly value: number;
}

/** The share of a cell's energy that lay outside the model's range of validity, or why all of it did. */
export type Outside = number | PassedLimit;

/**
 * Advances a block of cells in place, keeping their values at or above 0, and each one's T^ττ and
 * T^τi. A cell's result may depend on the step and its own values alone, so that any thread can take
 * any cell. `paces` are factors on each cell's rates, which are 1 unless given. `minor` marks
 * cells so faint beside the others that a few percent of error in their change does no harm.
 */
type Collide = (
  cells: readonly Float32Array[],
  paces?: readonly number[],
  minor?: readonly boolean[],
) => Outside[] | Promise<Outside[]>;

/** Collisions in a cell, as one thread holds them. A cell's values are laid out as [channel][ray]. */
export interface Collisions {
  /** Sets the values of a cell from their energies as [species][ray], at the first time unless another is given. */
  fill(values: Float32Array, energies: Float64Array, time?: number): void;
  /** Called once for each step, before its cells. */
  prepare(step: CollisionStep): Collide | Promise<Collide>;
}

export type CreateCollisions<Settings> = (settings: Settings, run: RunOutline) => Collisions;

/** A kind of collisions, with all that `transport` needs to build it in each thread. */
export interface CollisionModel<Settings = unknown> {
  readonly name: string;
  readonly plasma: Plasma;
  readonly channels: readonly Channel[];
  /** The fastest relaxation that the time steps must follow, in units of T. 0 means no collisions. */
  readonly rate: number;
  /** If η/s depends on T: a further factor on all rates, at each of `paceTemperatures`. */
  readonly paces?: Float64Array;
  /** For QCD: its coupling, and the factor on its own rates. They fix a start at τ = 0. */
  readonly kernel?: { readonly lambda: number; readonly speed: number };
  /** The azimuths that they need even in a smooth event, if that is more than streaming does. */
  readonly leastAzimuths?: number;
  /** Whether they are themselves right only to some 0.1%, so that a run may choose fewer rings and steps, and spare its faintest cells. */
  readonly approximate?: boolean;
  /** Whether a cell takes so long that a run times a few first, and says how long it will take. */
  readonly slow?: boolean;
  readonly limits?: readonly RangeLimit[];
  /** Plain data, which each thread gets a copy of. */
  readonly settings: Settings;
  /** NAME of the `NAME.worker.ts` whose default export is `serveTransport(create)`. */
  readonly worker: string;
  create(settings: Settings, run: RunOutline): Collisions;
}
