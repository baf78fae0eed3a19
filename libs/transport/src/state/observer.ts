import type { CollisionStep, PassedLimit, RunOutline } from '../collisions/collisions.js';
import type { Rays } from '../rays/rays.js';

/** The cells that have passed one limit: their share of the energy, and their mean value. */
export interface Excess extends PassedLimit {
  readonly share: number;
}

/** All that a run holds at one moment. It is valid during the observer's call only. */
export interface RayState {
  readonly run: RunOutline;
  /** Each cell that the event can reach, with a copy of its values as [channel][ray]. */
  cells(): Iterable<{ cell: number; values: Float32Array }>;
  /** Those of the last collisions. */
  excesses(): Excess[];
}

/** Sums over the cells of each ray's energy, as it is at the end of a flight. */
export interface FlightSums {
  /** What is in each of the window's slices, as [ray][slice]. */
  readonly kept: Float64Array;
  /** The same of what left through the slice's sides. */
  readonly lost: Float64Array;
  /** The same of what the slice gained by the shift along the beam. */
  readonly gained: Float64Array;
  /** `Tally.passed` for each ray. */
  readonly passed: Float64Array;
}

/** Free streaming between two times. */
export interface Flight extends FlightSums {
  readonly from: number;
  readonly to: number;
}

/** Plasma in a part of space and time. It is valid during the observer's call only. */
export interface Volume {
  /** Before the lattice takes over from τ = 0, it has other rays than the run's. */
  readonly run: RunOutline;
  readonly time: number;
  /** Of the whole step. */
  readonly duration: number;
  readonly rays: Rays;
  /** Set if all the rays of a ring hold the same. */
  readonly isAxial?: boolean;
  /** The cells in each slice. Before the take-over they are the rungs. */
  readonly places: number;
  /** The η of the first slice, or its z in a box, and the step to the next. */
  readonly slices: Readonly<Record<'first' | 'step' | 'count', number>>;
  /** The ∫ τ dτ d²x that a cell stands for, in fm⁴, without the τ in a box. It is 0 until the cell forms. */
  sizeOf(place: number, slice: number): number;
  /** The values of a cell that has a size, as [channel][ray], until the next is read. */
  read(place: number, slice: number): Float32Array;
}

/**
 * Sees every step of a run, in order and in the calling thread, and changes nothing. A flight leads
 * up to each step of collisions, and to each of the times.
 */
export interface Observer {
  /** All that it has gathered, as plain data. A run that resumes replaces each property. */
  readonly notes?: object;
  afterFlight?(flight: Flight, state: RayState): void;
  afterCollisions?(step: CollisionStep, state: RayState): void;
  /**
   * Sees half of each step's volume before its collisions, and half after, so that a sum over them is
   * of second order in the step. Before them, streaming may have lifted a quark's f above 1.
   */
  inVolume?(volume: Volume): void;
  /** If about so many cells of each slice are enough for that, the others get no size. */
  readonly enoughCells?: number;
  /** At each of the times. */
  atTime?(time: number): void;
}
