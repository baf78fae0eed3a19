import type { CollisionStep, PassedLimit, RunOutline } from '../collisions/collisions.js';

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

/**
 * Sees every step of a run, in order and in the calling thread, and changes nothing. A flight leads
 * up to each step of collisions, and to each of the times.
 */
export interface Observer {
  /** All that it has gathered, as plain data. A run that resumes replaces each property. */
  readonly notes?: object;
  afterFlight?(flight: Flight, state: RayState): void;
  afterCollisions?(step: CollisionStep, state: RayState): void;
}
